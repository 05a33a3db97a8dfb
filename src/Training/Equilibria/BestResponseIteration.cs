using BidLab.Environments;
using BidLab.Environments.Stages;

namespace BidLab.Training.Equilibria;

/// <summary>
/// Lets the players take turns at their best response until nobody moves. When that stops helping, they move only part
/// of the way, which ends cycles around an equilibrium. Where none exists, it returns the least gap that it met.
/// </summary>
internal static class BestResponseIteration
{
    private const int RoundsOfPatience = 4;
    private const double LeastShare = 0.1;

    /// <param name="stage">The game.</param>
    /// <param name="start">One action per player.</param>
    /// <param name="mostRounds">When to give up.</param>
    /// <param name="settledMove">It has settled once no action moves by this share of its range.</param>
    /// <param name="check">How the result's gap is measured.</param>
    public static Candidate Run(StageGame stage, double[][] start, int mostRounds, double settledMove, Detail check)
    {
        var actions = Array.ConvertAll(start, action => action.ToArray());
        var (best, leastGap) = (start, double.PositiveInfinity);
        var (share, stalled, detail) = (1.0, 0, stage.HasRegimes ? Detail.Quick : Detail.Full);
        for (var round = 0; round < mostRounds && share >= LeastShare; round++)
        {
            var (gap, move) = TakeTurns(stage, actions, share, detail);
            if (move <= settledMove)
            {
                // The quick search can miss a narrow peak, which the full one then finds and play goes on from.
                var settled = Candidate.Pure(stage, actions, check);
                if (settled.Gap <= Candidate.ExactGap || detail == check || settledMove > 1e-6)
                {
                    return settled;
                }

                detail = check;
            }

            stalled = gap < 0.9 * leastGap || (gap <= Candidate.ExactGap && share == 1) ? 0 : stalled + 1;
            if (gap <= leastGap)
            {
                (best, leastGap) = (Array.ConvertAll(actions, action => action.ToArray()), gap);
            }

            (share, stalled) = stalled < RoundsOfPatience ? (share, stalled) : (share / 2, 0);
        }

        return Candidate.Pure(stage, best, check);
    }

    // Returns the gains that the players found as a share of their profits, and the furthest that any wanted to move.
    private static (double Gap, double Move) TakeTurns(StageGame stage, double[][] actions, double share, Detail detail)
    {
        var (gains, scale, move) = (0.0, 0.0, 0.0);
        for (var player = 0; player < actions.Length; player++)
        {
            var (space, action) = (stage.Players[player].Actions, actions[player]);
            var profit = stage.Profits(actions)[player];
            var response = BestResponse.Find(stage, actions, player, detail);
            (gains, scale) = (gains + Math.Max(0, response.Profit - profit), scale + Math.Abs(profit));
            for (var i = 0; i < action.Length; i++)
            {
                var step = response.Action[i] - action[i];
                move = step == 0 ? move : Math.Max(move, Math.Abs(step) / (space.High[i] - space.Low[i]));
                action[i] = share == 1 || space is DiscreteSpace ? response.Action[i] : action[i] + (share * step);
            }
        }

        return (gains == 0 ? 0 : gains / scale, move);
    }
}
