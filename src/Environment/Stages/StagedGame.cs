using BidLab.Environments.Results;

namespace BidLab.Environments.Stages;

/// <summary>What a market says about some plays, apart from the players' profits.</summary>
/// <param name="Metrics">Its metrics.</param>
public sealed record Measurement(IReadOnlyList<MetricValue> Metrics)
{
    /// <summary>Details for the run folder and the report.</summary>
    public IReadOnlyList<ResultTable> Tables { get; init; } = [];

    /// <summary>Sentences that a reader of the result must see.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>
/// A game made of stages whose profits depend only on the actions played in them. It gets its Nash gap, and its
/// equilibria without learning, from the stages' payoffs.
/// </summary>
public abstract class StagedGame : Game
{
    /// <summary>The stages on which policies are judged. Any random draws in them depend only on the seed.</summary>
    public abstract IReadOnlyList<StageGame> Stages(long seed);

    /// <inheritdoc/>
    public override Evaluation Evaluate(Policy policy, long seed, Detail detail) =>
        Score(Rollout(policy, Stages(seed), seed), detail);

    /// <summary>The profits, gains from deviating and metrics of some plays.</summary>
    internal Evaluation Score(IReadOnlyList<Play> plays, Detail detail)
    {
        var players = Players.Select((_, player) => new Tally(Players[player].Actions.Size)).ToArray();
        var isExact = true;
        foreach (var play in plays)
        {
            var profits = play.Stage.Profits(play.Actions);
            for (var player = 0; player < players.Length; player++)
            {
                var best = BestResponse.Find(play.Stage, play.Actions, player, detail);
                isExact &= best.IsExact;
                players[player].Add(play.Weight, profits[player], best.Profit, Describe(player, play.Actions[player]));
            }
        }

        var measured = Measure(plays, detail);
        return new Evaluation([.. players.Select((tally, player) => tally.Result(Players[player].Name))], measured.Metrics)
        {
            GapIsLowerBound = !isExact,
            Tables = measured.Tables,
            Warnings = measured.Warnings,
        };
    }

    /// <summary>What a policy plays in the stages, after a warm-up if it has a memory.</summary>
    protected internal abstract IReadOnlyList<Play> Rollout(Policy policy, IReadOnlyList<StageGame> stages, long seed);

    /// <summary>The market's metrics of some plays and, in full detail, its tables.</summary>
    protected internal abstract Measurement Measure(IReadOnlyList<Play> plays, Detail detail);

    /// <summary>An action as it is reported.</summary>
    protected internal virtual double[] Describe(int player, double[] action) => action;

    private sealed class Tally(int actionSize)
    {
        private readonly double[] _action = new double[actionSize];
        private double _weight;
        private double _profit;
        private double _gain;

        public void Add(double weight, double profit, double bestProfit, double[] action)
        {
            _weight += weight;
            _profit += weight * profit;
            _gain += weight * Math.Max(0, bestProfit - profit);
            for (var i = 0; i < _action.Length; i++)
            {
                _action[i] += weight * action[i];
            }
        }

        public PlayerResult Result(string name) => new(name, _profit, _gain, Array.ConvertAll(_action, sum => sum / _weight));
    }
}
