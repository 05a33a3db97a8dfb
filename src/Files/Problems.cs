namespace BidLab.Markets.Files;

/// <summary>Gathers faults, so that a user sees all of a file's problems at once.</summary>
internal sealed class Problems
{
    public const int MostListed = 200;

    private readonly List<Problem> _listed = [];

    public int Count { get; private set; }

    /// <summary>Whether there are more than will be listed, so that a reader may as well stop.</summary>
    public bool IsFull => Count > MostListed;

    public void Add(Place place, string message)
    {
        var problem = new Problem(place, message);
        if (_listed.Contains(problem))
        {
            return;
        }

        if (++Count <= MostListed)
        {
            _listed.Add(problem);
        }
    }

    public void Add(InputException error)
    {
        foreach (var problem in error.Problems)
        {
            Add(problem.Place, problem.Message);
        }
    }

    /// <summary>Runs a reader. If it refuses its input, notes why and returns the default.</summary>
    public T? Try<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException error)
        {
            Add(error);
            return default;
        }
    }

    /// <summary>Runs a reader on each item, and returns what it did not refuse.</summary>
    public List<TResult> Each<TItem, TResult>(IEnumerable<TItem> items, Func<TItem, TResult> read)
        where TResult : class =>
        [.. items.TakeWhile(_ => !IsFull).Select(item => Try(() => read(item))).OfType<TResult>()];

    public void ThrowIfAny()
    {
        if (IsFull)
        {
            throw new InputException([.. _listed, new Problem(default, "and more problems besides these.")]);
        }

        if (Count > 0)
        {
            throw new InputException(_listed);
        }
    }
}
