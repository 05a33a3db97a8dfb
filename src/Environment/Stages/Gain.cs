using BidLab.Markets;

namespace BidLab.Environments.Stages;

/// <summary>What one player could gain in one play of a stage by deviating alone.</summary>
/// <param name="High">The gain; where it is sampled, an estimate that errs high.</param>
/// <param name="Low">The gain; where it is sampled, an estimate that errs low.</param>
/// <param name="Response">The best action found.</param>
/// <param name="IsComplete">Whether all actions were searched. If not, a greater gain may exist.</param>
internal sealed record Gain(double High, double Low, double[] Response, bool IsComplete)
{
    // About how many payoffs a search for one best response asks for.
    private const int PayoffsPerSearch = 400;

    /// <summary>
    /// Each player's gain: summed exactly where the rivals have few joint actions, and else from draws of them.
    /// </summary>
    /// <param name="profile">What is played.</param>
    /// <param name="detail">How finely to search.</param>
    /// <param name="budget">The work allowed, in the units of <see cref="Workload"/>.</param>
    /// <param name="seed">The source of the draws.</param>
    public static Gain[] Of(Profile profile, Detail detail, double budget, long seed)
    {
        var (players, once) = (profile.Strategies.Count, profile with { Weight = 1 });
        if (profile.JointActions <= Math.Max(1, budget / (players * PayoffsPerSearch * profile.Stage.Workload.Payoff)))
        {
            var plays = once.Plays(int.MaxValue, seed);
            var profits = plays.ConvertAll(play => play.Stage.Profits(play.Actions));
            return
            [
                .. Enumerable.Range(0, players).Select(player => Exact(
                    once, player, plays.Select((play, k) => play.Weight * profits[k][player]).Sum(), detail)),
            ];
        }

        var isOneNumber = profile.Stage.Players.All(seat => seat.Actions.Size == 1);
        return isOneNumber && profile.Stage.Workload.HasCheapPoints
            ? new CurveGains(once, detail, seed).Measure(budget)
            : [.. Enumerable.Range(0, players).Select(
                player => SearchedGain.Measure(once, player, budget / players, Rng.Derive(seed, player)))];
    }

    public static Gain Of(Response best, double profit)
    {
        var gain = Math.Max(0, best.Profit - profit);
        return new Gain(gain, gain, best.Action, best.IsExact);
    }

    private static Gain Exact(Profile profile, int player, double profit, Detail detail)
    {
        var rivals = profile.Fixing(player).Plays(int.MaxValue, seed: 0);
        var best = rivals is [var only]
            ? BestResponse.Find(only.Stage, only.Actions, player, detail)
            : BestResponse.Find(rivals, player, detail);
        return Of(best, profit);
    }
}
