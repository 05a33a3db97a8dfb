using BidLab.Environments;
using BidLab.Environments.Stages;

namespace BidLab.Training.Equilibria;

/// <summary>
/// Two sellers who undercut each other mix over a whole interval, which single best responses fill far too slowly. This
/// solves their game on ever finer grids over that interval. One grid lies halfway between the other's points, since
/// ties on a shared grid would let the probabilities zigzag.
/// </summary>
internal static class GridRefinement
{
    private static readonly int[] Intervals = [24, 48, 96, 160];

    public static bool Suits(StageGame stage) =>
        stage.Players is [{ Actions: BoxSpace { Size: 1 } }, { Actions: BoxSpace { Size: 1 } }];

    /// <summary>The profile with the least gap that was met, which may be the start.</summary>
    public static Profile Run(Profile start, double wantedGap)
    {
        var (best, last) = (start, (Profile?)null);
        for (var level = 0; level < Intervals.Length && best.Gap > wantedGap; level++)
        {
            List<double[]>[] grids = [Grid(start.Stage, last, 0, level), Grid(start.Stage, last, 1, level)];

            // A grid's own coarseness leaves a gap, so solving it to the last digit would gain nothing.
            last = RestrictedGame.Solve(start.Stage, grids, precision: 1e-4);
            best = last.Gap < best.Gap ? last : best;
        }

        return best;
    }

    private static List<double[]> Grid(StageGame stage, Profile? last, int player, int level)
    {
        var space = stage.Players[player].Actions;
        var (low, high) = (space.Low[0], space.High[0]);
        if (last is not null)
        {
            // Both players' stretches are covered, so that where their ranges are alike the two grids interleave.
            var shares = Enumerable.Range(0, 2).SelectMany(one => Shares(last, one)).ToList();
            var margin = Math.Max(shares.Max() - shares.Min(), 0.1) * 2 / Intervals[level - 1];
            var (least, most) = (Math.Max(0, shares.Min() - margin), Math.Min(1, shares.Max() + margin));
            (low, high) = (double.Lerp(low, high, least), double.Lerp(low, high, most));
        }

        var points = Enumerable.Range(0, Intervals[level] + 1 - player)
            .Select(i => (i + (0.5 * player)) / Intervals[level])
            .Append(1)
            .Distinct();
        return [.. points.Select(share => new[] { Math.Min(high, double.Lerp(low, high, share)) })];
    }

    private static IEnumerable<double> Shares(Profile profile, int player)
    {
        var space = profile.Stage.Players[player].Actions;
        return profile.Strategies[player]
            .Select(choice => choice.Action)
            .Append(profile.Responses[player].Action)
            .Select(action => (action[0] - space.Low[0]) / Math.Max(space.High[0] - space.Low[0], 1e-12));
    }
}
