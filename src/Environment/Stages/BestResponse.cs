namespace BidLab.Environments.Stages;

/// <summary>The most that one player can earn in a stage by changing only its own action.</summary>
internal static class BestResponse
{
    /// <summary>Against rivals who stand still.</summary>
    public static Response Find(StageGame stage, double[][] actions, int player, Detail detail)
    {
        var profit = Profit(stage, actions, player);
        IEnumerable<double> Cliffs(ActionLine line) => stage.Cliffs(actions, player, line);
        return ActionSearch.Maximise(profit, stage.Players[player].Actions, actions[player], stage, detail, Cliffs);
    }

    /// <summary>Against rivals who mix over some plays of one stage, whose weights sum to 1.</summary>
    public static Response Find(IReadOnlyList<Play> rivals, int player, Detail detail)
    {
        var stage = rivals[0].Stage;
        var space = stage.Players[player].Actions;
        var profits = rivals.Select(play => Profit(stage, play.Actions, player)).ToArray();
        if (stage.HasRegimes && space is BoxSpace { Size: 1 } && space.High[0] > space.Low[0])
        {
            // The mixture has every play's kinks, and mapping each play once is far cheaper than clearing all at each.
            profits = Array.ConvertAll(profits, profit => Map(profit, space.Low[0], space.High[0]));
        }

        Reading Expected(double[] action)
        {
            var (value, regime) = (0.0, 0L);
            for (var k = 0; k < profits.Length; k++)
            {
                var reading = profits[k](action);
                (value, regime) = (value + (rivals[k].Weight * reading.Value), (regime * 1_000_003) + reading.Regime);
            }

            return new Reading(value, regime);
        }

        IEnumerable<double> Cliffs(ActionLine line) =>
            rivals.SelectMany(play => stage.Cliffs(play.Actions, player, line)).Distinct();

        return ActionSearch.Maximise(Expected, space, rivals[0].Actions[player], stage, detail, Cliffs);
    }

    private static Func<double[], Reading> Profit(StageGame stage, double[][] actions, int player)
    {
        var profits = new double[stage.Players.Count];
        double[][] trial = [.. actions];
        return action =>
        {
            trial[player] = action;
            var regime = stage.Payoffs(trial, profits);
            return new Reading(profits[player], regime);
        };
    }

    private static Func<double[], Reading> Map(Func<double[], Reading> profit, double low, double high)
    {
        double ActionAt(double position) => Math.Min(high, low + (position * (high - low)));
        var map = new LineSearch(position => profit([ActionAt(position)]), isCoarse: false);
        return action => map.At((action[0] - low) / (high - low));
    }
}
