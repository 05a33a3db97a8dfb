namespace BidLab.Markets.Files;

/// <summary>Gathers faults, so that a user sees all of a file's problems at once.</summary>
internal sealed class Problems
{
    private const int MostListed = 200;

    private readonly List<Problem> _listed = [];

    public int Count { get; private set; }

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

    public void ThrowIfAny()
    {
        if (Count > MostListed)
        {
            throw new InputException([.. _listed, new Problem(default, $"and {Count - MostListed} more problems.")]);
        }

        if (Count > 0)
        {
            throw new InputException(_listed);
        }
    }
}
