using BidLab.Environments.Results;
using BidLab.Markets;

namespace BidLab.Environments;

/// <summary>Plays a mixed policy by drawing from it.</summary>
internal sealed class DrawnPolicy(MixedPolicy policy, int players, long seed)
{
    private readonly Rng _rng = new(seed);

    /// <summary>The strategies of the last step.</summary>
    public Strategy[] Strategies { get; private set; } = [];

    /// <summary>Whether any player has mixed so far.</summary>
    public bool HasMixed { get; private set; }

    /// <summary>The mean of a game's own evaluations of several draws.</summary>
    public static Evaluation Average(Game game, MixedPolicy policy, long seed, Detail detail)
    {
        var drawn = new DrawnPolicy(policy, game.Players.Count, seed);
        List<Evaluation> all = [game.Evaluate(drawn.Act, seed, detail)];
        if (!drawn.HasMixed)
        {
            return all[0];
        }

        while (all.Count < (detail == Detail.Full ? 6 : 2))
        {
            all.Add(game.Evaluate(drawn.Act, seed, detail));
        }

        PlayerResult Mean(PlayerResult first, int player) => first with
        {
            Profit = all.Average(one => one.Players[player].Profit),
            BestResponseGain = all.Average(one => one.Players[player].BestResponseGain),
            BestResponseGainLow = 0,
            MeanAction = [.. first.MeanAction.Select((_, i) => all.Average(one => one.Players[player].MeanAction[i]))],
        };

        var weights = all.ConvertAll(_ => 1.0 / all.Count);
        return all[0] with
        {
            Players = [.. all[0].Players.Select(Mean)],
            Metrics = Means.Of(all.ConvertAll(one => one.Metrics), weights),
            Tables = Means.Of(all.ConvertAll(one => one.Tables), weights),
        };
    }

    /// <summary>One draw, as a <see cref="Policy"/>.</summary>
    public void Act(StepResult seen, double[][] actions)
    {
        policy(seen, Strategies = new Strategy[players]);
        for (var player = 0; player < players; player++)
        {
            Strategies[player].Draw(_rng.NextDouble(), actions[player]);
            HasMixed |= !Strategies[player].IsPure;
        }
    }
}
