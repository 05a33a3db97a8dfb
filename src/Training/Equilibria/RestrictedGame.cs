using BidLab.Agents.NashQ;
using BidLab.Environments;
using BidLab.Environments.Stages;

namespace BidLab.Training.Equilibria;

/// <summary>A stage in which each player has only a list of actions.</summary>
internal static class RestrictedGame
{
    private const double LeastProbability = 1e-4;

    /// <summary>Its mixed equilibrium, with the gap measured against best responses in the whole game.</summary>
    public static Candidate Solve(StageGame stage, IReadOnlyList<List<double[]>> actions, double precision)
    {
        var game = new NormalFormGame([.. actions.Select(own => own.Count)]);
        for (var joint = 0; joint < game.Size; joint++)
        {
            var profits = stage.Profits([.. actions.Select((own, player) => own[game.ActionIn(joint, player)])]);
            for (var player = 0; player < profits.Length; player++)
            {
                game.Payoffs[player][joint] = profits[player];
            }
        }

        var mixture = MixedEquilibrium.Find(game, out _, precision);
        var profile = new Profile(stage, [.. actions.Zip(mixture, Support)], stage.Weight);
        return Candidate.Of(profile, Detail.Full, budget: double.MaxValue);
    }

    private static Strategy Support(List<double[]> actions, double[] chances) => new(actions
        .Zip(chances, (action, chance) => new Choice(action, chance))
        .Where(choice => choice.Probability >= LeastProbability)
        .OrderBy(choice => choice.Action[0]));
}
