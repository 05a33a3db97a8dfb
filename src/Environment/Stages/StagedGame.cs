using System.Numerics.Tensors;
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
    private const int MostQuickSearches = 72;
    private const int ManyPlayers = 24;

    private static readonly Metric WelfareLoss =
        new("welfare_loss", "Welfare lost against truthful offers", Metric.Money);

    /// <summary>The stages on which policies are judged. Any random draws in them depend only on the seed.</summary>
    public abstract IReadOnlyList<StageGame> Stages(long seed);

    /// <inheritdoc/>
    public override Evaluation Evaluate(Policy policy, long seed, Detail detail)
    {
        var plays = Rollout(policy, Stages(seed), seed);
        var (gains, isExact) = Gains(plays, detail);
        return Score(plays, gains, detail) with { GapIsLowerBound = !isExact };
    }

    /// <summary>The actions that offer true costs, or null if the game has no such thing.</summary>
    internal double[][]? TruthfulActions() => Players.All(player => player.ActionAtMarkup is not null)
        ? [.. Players.Select(player => player.ActionAtMarkup!(1))]
        : null;

    /// <summary>What each player could gain by deviating alone from each play, and whether that is certain.</summary>
    internal (double[] Gains, bool IsExact) Gains(IReadOnlyList<Play> plays, Detail detail)
    {
        // A quick look at a large game searches only every so many plays for each player, and scales up.
        var searches = plays.Count * Players.Count;
        var stride = detail == Detail.Full ? 1 : Math.Clamp(searches / MostQuickSearches, 1, plays.Count);
        var (gains, searched, isExact) = (new double[Players.Count], new double[Players.Count], true);
        foreach (var (index, play) in plays.Index())
        {
            var profits = play.Stage.Profits(play.Actions);
            var stage = detail == Detail.Quick && Players.Count > ManyPlayers ? new Glance(play.Stage) : play.Stage;
            for (var player = index % stride; player < gains.Length; player += stride)
            {
                var best = BestResponse.Find(stage, play.Actions, player, detail);
                isExact &= best.IsExact;
                gains[player] += play.Weight * Math.Max(0, best.Profit - profits[player]);
                searched[player] += play.Weight;
            }
        }

        var weight = plays.Sum(play => play.Weight);
        return ([.. gains.Zip(searched, (gain, part) => stride == 1 ? gain : gain * weight / part)], isExact);
    }

    /// <summary>The profits and metrics of some plays, with the given gains from deviating.</summary>
    internal Evaluation Score(IReadOnlyList<Play> plays, IReadOnlyList<double> gains, Detail detail)
    {
        var profits = plays.Select(play => play.Stage.Profits(play.Actions)).ToList();
        var players = Players.Select((seat, player) => new PlayerResult(
            seat.Name,
            plays.Select((play, k) => play.Weight * profits[k][player]).Sum(),
            gains[player],
            MeanAction(plays, player))).ToList();
        var measured = Measure(plays, detail);
        var lostWelfare = detail == Detail.Full ? LostWelfare(plays, measured) : [];
        return new Evaluation(players, [.. measured.Metrics, .. lostWelfare])
        {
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

    private double[] MeanAction(IReadOnlyList<Play> plays, int player)
    {
        var (mean, weight) = (new double[Players[player].Actions.Size], plays.Sum(play => play.Weight));
        foreach (var play in plays)
        {
            TensorPrimitives.MultiplyAdd(Describe(player, play.Actions[player]), play.Weight, mean, mean);
        }

        return Array.ConvertAll(mean, sum => sum / weight);
    }

    // Against truthful offers under the same rule, in the same stages and on the same random draws.
    private IEnumerable<MetricValue> LostWelfare(IReadOnlyList<Play> plays, Measurement measured)
    {
        static double? WelfareOf(Measurement one) =>
            one.Metrics.FirstOrDefault(value => value.Metric == Metric.Welfare)?.Value;

        if (Players.Count > 0 && WelfareOf(measured) is { } welfare && TruthfulActions() is { } truthful)
        {
            var baseline = plays.GroupBy(play => play.Stage)
                .Select(stage => new Play(stage.Key, truthful, stage.Sum(p => p.Weight)));
            var loss = WelfareOf(Measure([.. baseline], Detail.Quick)) - welfare;
            yield return WelfareLoss.Of(Math.Abs(loss ?? 1) <= LineSearch.Noise * Math.Abs(welfare) ? 0 : loss);
        }
    }

    /// <summary>A stage with so many regimes that a quick search only tries a dozen actions in it.</summary>
    private sealed class Glance(StageGame stage) : StageGame
    {
        public override IReadOnlyList<Player> Players => stage.Players;

        public override int SearchBudget => Math.Min(stage.SearchBudget, 96);

        public override long Payoffs(double[][] actions, Span<double> profits) => stage.Payoffs(actions, profits);
    }
}
