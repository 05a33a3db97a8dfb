using BidLab.Markets;

namespace BidLab.Environments.Feeder;

/// <summary>
/// Uniform draws for several plays of a plan (a Latin hypercube). Within a play they are independent. Across the plays,
/// each decision's draws cover 0 to 1 evenly, so that means settle sooner.
/// </summary>
internal sealed class StratifiedDraws(int plays, long seed)
{
    private readonly Rng _rng = new(seed);
    private readonly Dictionary<int, int[]> _strata = [];

    /// <summary>How many plays are affordable, for a plan of so many periods.</summary>
    public static int PlaysFor(int periods, Detail detail) =>
        detail == Detail.Full ? Math.Clamp(48 * 48 / periods, 8, 48) : 8;

    public double Of(int play, int decision)
    {
        if (!_strata.TryGetValue(decision, out var order))
        {
            _rng.Shuffle(order = _strata[decision] = [.. Enumerable.Range(0, plays)]);
        }

        return (order[play] + _rng.NextDouble()) / plays;
    }
}
