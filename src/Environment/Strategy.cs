namespace BidLab.Environments;

/// <summary>An action, or a stretch of actions, and the chance that it is played.</summary>
/// <param name="Action">The action, or the start of the stretch.</param>
/// <param name="Probability">Its chance.</param>
public sealed record Choice(double[] Action, double Probability)
{
    /// <summary>If given, the action is drawn uniformly from the straight line that ends here.</summary>
    public double[]? UpTo { get; init; }
}

/// <summary>A distribution over one player's actions.</summary>
public sealed class Strategy
{
    private readonly Choice[] _choices;
    private readonly double[] _cumulative;

    /// <summary>Drops the choices that have no chance, and scales the others' chances to sum to 1.</summary>
    public Strategy(IEnumerable<Choice> choices)
    {
        Choice[] possible = [.. choices.Where(choice => choice.Probability > 0)];
        var total = possible.Sum(choice => choice.Probability);
        if (possible.Length == 0 || !double.IsFinite(total))
        {
            throw new ArgumentException("Some choice needs a finite chance above zero.", nameof(choices));
        }

        _choices = Array.ConvertAll(possible, choice => choice with { Probability = choice.Probability / total });
        var sum = 0.0;
        _cumulative = Array.ConvertAll(_choices, choice => sum += choice.Probability);
    }

    /// <summary>Its choices, in the order given.</summary>
    public IReadOnlyList<Choice> Choices => _choices;

    /// <summary>Whether it always plays the same action.</summary>
    public bool IsPure => _choices is [{ UpTo: null }];

    /// <summary>Whether it has single actions only, so that expectations over it are finite sums.</summary>
    internal bool IsFinite => Array.TrueForAll(_choices, choice => choice.UpTo is null);

    /// <summary>The strategy that always plays one action.</summary>
    public static Strategy Pure(ReadOnlySpan<double> action) => new([new Choice([.. action], 1)]);

    /// <summary>Writes the action that a uniform draw from 0 to 1 selects.</summary>
    public void Draw(double uniform, Span<double> action)
    {
        var found = Array.BinarySearch(_cumulative, uniform);
        var index = Math.Min(found < 0 ? ~found : found + 1, _choices.Length - 1);
        var choice = _choices[index];
        var share = Math.Clamp(1 - ((_cumulative[index] - uniform) / choice.Probability), 0, 1);
        new ActionLine(choice.Action, choice.UpTo ?? choice.Action).Write(share, action);
    }

    /// <summary>The action of its likeliest choice, or the middle of that stretch.</summary>
    internal double[] Likeliest()
    {
        var choice = _choices.MaxBy(one => one.Probability)!;
        return new ActionLine(choice.Action, choice.UpTo ?? choice.Action).At(0.5);
    }

    /// <summary>Whether two strategies play alike.</summary>
    internal bool IsLike(Strategy other) => ReferenceEquals(this, other) || (_choices.Length == other._choices.Length
        && _choices.Zip(other._choices).All(pair =>
            AreNear([pair.First.Probability], [pair.Second.Probability])
            && AreNear(pair.First.Action, pair.Second.Action)
            && AreNear(pair.First.UpTo ?? pair.First.Action, pair.Second.UpTo ?? pair.Second.Action)));

    /// <summary>Networks compute in single precision, so a settled policy still flickers in the last digits.</summary>
    internal static bool AreNear(double[] first, double[] second) =>
        first.Zip(second).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-6 * Math.Abs(pair.First));
}
