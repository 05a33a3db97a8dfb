using BidLab.Markets;
using BidLab.Markets.Cases;

namespace BidLab.Environments.Rolling;

/// <summary>
/// Random load curves with the range and the ramps of a case's own, by a block bootstrap: from the case's first load,
/// a curve repeats short runs of its moves, each from a random place and up or down at random.
/// </summary>
internal static class LoadCurve
{
    private const int MovesPerRun = 4;

    public static bool CanVary(Case system) =>
        Totals(system) is var totals && totals.Min() > 0 && totals.Max() > totals.Min();

    public static Case Draw(Case day, Rng rng)
    {
        var totals = Totals(day);
        var (lowest, highest) = (totals.Min(), totals.Max());
        var curve = new List<double> { totals[0] };
        while (curve.Count < totals.Length)
        {
            var (start, sign) = (rng.Next(Math.Max(1, totals.Length - MovesPerRun)), rng.Next(2) == 0 ? 1 : -1);
            for (var t = start; t < Math.Min(start + MovesPerRun, totals.Length - 1); t++)
            {
                // A move that would leave the range is turned round.
                var move = sign * (totals[t + 1] - totals[t]);
                var isInside = curve[^1] + move >= lowest && curve[^1] + move <= highest;
                curve.Add(Math.Clamp(curve[^1] + (isInside ? move : -move), lowest, highest));
            }
        }

        Series Scale(Load load) => new([.. totals.Select((total, t) => load.Scale[t] * curve[t] / total)]);
        return day with { Loads = [.. day.Loads.Select(load => load with { Scale = Scale(load) })] };
    }

    // An elastic load counts with what it would take for free.
    private static double[] Totals(Case system) =>
        [.. Enumerable.Range(0, system.Periods).Select(t => system.Loads.Sum(load => load.WantedMw(t, 0)))];
}
