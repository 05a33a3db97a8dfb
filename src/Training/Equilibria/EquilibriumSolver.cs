using BidLab.Environments;
using BidLab.Environments.Stages;
using BidLab.Markets;

namespace BidLab.Training.Equilibria;

/// <summary>Finds a game's equilibria without learning, stage by stage.</summary>
internal sealed class EquilibriumSolver(StagedGame game, double tolerance)
{
    private const int MostEquilibria = 8;

    // Past this, even two actions each make a restricted game too large to solve again and again.
    private const int MostPlayersThatMix = 10;

    /// <summary>
    /// How many starts the first stage gets. Later ones start from the equilibria before them, and a few more.
    /// </summary>
    public int? Starts { get; init; }

    /// <summary>The distinct equilibria found; if there is none, the best point, whose kind says so.</summary>
    public IReadOnlyList<Equilibrium> Solve(long seed, Action<int, int>? progress = null)
    {
        var stages = game.Stages(seed);
        var found = new List<List<Profile>>();
        foreach (var stage in stages)
        {
            var fresh = Starts ?? (game.IsSlow ? 1 : found.Count == 0 ? 12 : 2);
            var earlier = found.LastOrDefault()?.Select(profile => profile.Actions) ?? [];
            found.Add(SolveStage(stage, earlier.Concat(StartingPoints(new Rng(found.Count)).Take(fresh))));
            progress?.Invoke(found.Count, stages.Count);
        }

        // Stages are independent, so any choice of one equilibrium from each is an equilibrium of the whole.
        return
        [
            .. Enumerable.Range(0, found.Max(profiles => profiles.Count)).Select(k => Equilibrium.Of(
                game, found.ConvertAll(profiles => profiles[k < profiles.Count ? k : 0]), tolerance, Detail.Full)),
        ];
    }

    /// <summary>Truthful offers, the highest, the lowest, and then random ones without end.</summary>
    public IEnumerable<double[][]> StartingPoints(Rng rng)
    {
        if (game.TruthfulActions() is { } truthful)
        {
            yield return truthful;
        }

        yield return [.. game.Players.Select(player => player.Actions.High.ToArray())];
        yield return [.. game.Players.Select(player => player.Actions.Low.ToArray())];
        while (true)
        {
            yield return [.. game.Players.Select(player => player.Actions.Sample(rng))];
        }
    }

    private List<Profile> SolveStage(StageGame stage, IEnumerable<double[][]> starts)
    {
        var (mostRounds, settledMove) = game.IsSlow ? (8, 1e-3) : (120, 1e-9);
        var ends = starts
            .Select(start => BestResponseIteration.Run(stage, start, mostRounds, settledMove, Detail.Full))
            .ToList();
        var distinct = new List<Profile>();
        foreach (var end in ends.Where(end => end.Gap <= Profile.ExactGap))
        {
            if (distinct.Count < MostEquilibria && !distinct.Exists(end.PaysLike))
            {
                distinct.Add(end);
            }
        }

        if (distinct.Count > 0)
        {
            return distinct;
        }

        var nearest = ends.MinBy(end => end.Gap)!;
        if (game.IsSlow || game.Players.Count > MostPlayersThatMix)
        {
            return [nearest];
        }

        var mixed = DoubleOracle.Run(nearest, wantedGap: Math.Min(tolerance / 1000, nearest.Gap / 2));
        return [GridRefinement.Suits(stage) ? GridRefinement.Run(mixed, wantedGap: 0.75 * tolerance) : mixed];
    }
}
