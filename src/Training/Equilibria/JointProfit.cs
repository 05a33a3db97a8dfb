using BidLab.Environments;
using BidLab.Environments.Stages;

namespace BidLab.Training.Equilibria;

/// <summary>The actions with the greatest total profit that a search finds: what a cartel would play.</summary>
internal static class JointProfit
{
    public static double[][] Maximise(StageGame stage, double[][] start, Detail detail)
    {
        var players = stage.Players;
        var profits = new double[players.Count];
        var actions = Array.ConvertAll(start, action => action.ToArray());

        Reading Total(double[] joint)
        {
            for (int player = 0, next = 0; player < actions.Length; player++)
            {
                for (var i = 0; i < actions[player].Length; i++, next++)
                {
                    var isDiscrete = players[player].Actions is DiscreteSpace;
                    actions[player][i] = isDiscrete ? Math.Round(joint[next]) : joint[next];
                }
            }

            var regime = stage.Payoffs(actions, profits);
            return new Reading(profits.Sum(), regime);
        }

        var space = new BoxSpace(players.SelectMany(p => p.Actions.Low), players.SelectMany(p => p.Actions.High));
        Total(ActionSearch.Maximise(Total, space, [.. start.SelectMany(action => action)], stage, detail).Action);
        return actions;
    }
}
