using BidLab.Environments;
using BidLab.Environments.Stages;
using BidLab.Markets;
using BidLab.Training.Results;

namespace BidLab.Training.Equilibria;

/// <summary>
/// The outcomes that a report sets beside what was learned. They are computed apart from the runs, and no learner sees
/// them. The search is brief, so that it never outlasts training: where it finds no pure equilibrium it gives none.
/// </summary>
internal static class References
{
    public const string Competitive = "competitive";
    public const string Equilibrium = "equilibrium";
    public const string JointProfit = "joint-profit";

    private const int MostDimensions = 24;
    private const int MostSearches = 2000;

    public static IReadOnlyList<ReferenceOutcome> For(Game game, long seed, double tolerance)
    {
        if (game is not StagedGame staged || game.Players.Count == 0)
        {
            return [];
        }

        var stages = staged.Stages(seed);
        var dimensions = game.Players.Sum(player => player.Actions.Size);
        var isQuick = !game.IsSlow
            && dimensions <= MostDimensions
            && dimensions * stages.Count <= MostSearches;
        var equilibrium = isQuick ? FindEquilibrium(staged, stages, tolerance) : null;
        return [.. Competition(staged, stages), .. equilibrium is null ? [] : WithCartel(staged, equilibrium)];
    }

    /// <summary>An equilibrium, and the joint maximum with the discount factor that sustains it against that.</summary>
    public static IReadOnlyList<ReferenceOutcome> WithCartel(StagedGame game, Equilibrium equilibrium)
    {
        var cartel = new List<Profile>();
        foreach (var nash in equilibrium.Stages)
        {
            var (start, detail) = cartel.Count == 0 ? (nash.Actions, Detail.Full) : (cartel[^1].Actions, Detail.Quick);
            var best = Equilibria.JointProfit.Maximise(nash.Stage, start, detail);
            if (nash.Stage.Profits(best).Sum() < nash.Profits.Sum())
            {
                best = Equilibria.JointProfit.Maximise(nash.Stage, nash.Actions, detail);
            }

            cartel.Add(Profile.Pure(nash.Stage, best, detail));
        }

        var outcome = Equilibria.Equilibrium.Of(game, cartel, tolerance: 0, Detail.Quick).Evaluation;
        var critical = Collusion.CriticalDiscount.Of(Collusion.GrimTriggerDiscount(cartel, equilibrium.Stages));
        var cartelOutcome = outcome with { Metrics = [.. outcome.Metrics, critical] };
        return [new(Equilibrium, equilibrium.Evaluation), new(JointProfit, cartelOutcome)];
    }

    private static IEnumerable<ReferenceOutcome> Competition(StagedGame game, IReadOnlyList<StageGame> stages)
    {
        if (game.TruthfulActions() is { } truthful)
        {
            var plays = stages.Select(stage => new Play(stage, truthful, stage.Weight)).ToList();
            var (gains, isExact) = game.Gains(plays, Detail.Quick);
            yield return new(Competitive, game.Score(plays, gains, Detail.Quick) with { GapIsLowerBound = !isExact });
        }
    }

    private static Equilibrium? FindEquilibrium(StagedGame game, IReadOnlyList<StageGame> stages, double tolerance)
    {
        var starts = new EquilibriumSolver(game, tolerance).StartingPoints(new Rng(0))
            .Take(stages.Count == 1 ? 6 : 2)
            .ToList();
        var (settledMove, check) = stages.Count == 1 ? (1e-9, Detail.Full) : (1e-4, Detail.Quick);
        var profiles = new List<Profile>();
        foreach (var stage in stages)
        {
            Profile? best = null;
            foreach (var start in profiles.Count == 0 ? starts : [profiles[^1].Actions, starts[0]])
            {
                var end = BestResponseIteration.Run(stage, start, mostRounds: 60, settledMove, check);
                best = best is null || end.Gap < best.Gap ? end : best;
                if (best.Gap <= tolerance / 100)
                {
                    break;
                }
            }

            profiles.Add(best!);
            var allowedGap = tolerance * Math.Min(stages.Count, 6 + (2 * profiles.Count));
            if (profiles.Sum(profile => Math.Min(profile.Gap, 1)) > allowedGap)
            {
                return null;
            }
        }

        var found = Equilibria.Equilibrium.Of(game, profiles, tolerance, Detail.Quick);
        return found.Kind == EquilibriumKind.None ? null : found;
    }
}
