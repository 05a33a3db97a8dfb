namespace BidLab.Environments.Stages;

/// <summary>The most that one player can earn in a stage while the others stand still.</summary>
internal static class BestResponse
{
    public static Response Find(StageGame stage, double[][] actions, int player, Detail detail) =>
        Find([new Play(stage, actions, 1)], player, actions[player], detail);

    /// <summary>The best single action against rivals who mix over some plays of one stage, with their weights.</summary>
    public static Response Find(IReadOnlyList<Play> rivals, int player, double[] start, Detail detail)
    {
        var stage = rivals[0].Stage;
        var profits = new double[stage.Players.Count];
        var profiles = rivals.Select(play => (Actions: play.Actions.ToArray(), play.Weight)).ToArray();

        Reading Read(double[] action)
        {
            var (value, regime) = (0.0, 0L);
            foreach (var (actions, weight) in profiles)
            {
                actions[player] = action;
                regime = (regime * 1_000_003) + stage.Payoffs(actions, profits);
                value += weight * profits[player];
            }

            return new Reading(value, regime);
        }

        return ActionSearch.Maximise(Read, stage.Players[player].Actions, start, stage, detail);
    }
}
