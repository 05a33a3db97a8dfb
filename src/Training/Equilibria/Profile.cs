using System.Numerics.Tensors;
using BidLab.Environments;
using BidLab.Environments.Stages;

namespace BidLab.Training.Equilibria;

/// <summary>An action, and the chance that it is played.</summary>
internal sealed record Choice(double[] Action, double Probability);

/// <summary>One strategy per player in a stage, with what each earns and could gain by deviating alone.</summary>
internal sealed record Profile(
    StageGame Stage, IReadOnlyList<Choice[]> Strategies, double[] Profits, IReadOnlyList<Response> Responses)
{
    /// <summary>Below this gap, pure strategies count as an exact equilibrium.</summary>
    public const double ExactGap = 1e-7;

    public double[] Gains => [.. Responses.Select((best, player) => Math.Max(0, best.Profit - Profits[player]))];

    public double Gap => Gains.Sum() is > 1e-9 and var gains ? gains / Profits.Sum(Math.Abs) : 0;

    public bool IsPure => Strategies.All(strategy => strategy.Length == 1);

    /// <summary>Each player's likeliest action.</summary>
    public double[][] Actions =>
        [.. Strategies.Select(strategy => strategy.MaxBy(choice => choice.Probability)!.Action)];

    public static Profile Pure(StageGame stage, double[][] actions, Detail detail) => new(
        stage,
        [.. actions.Select(action => new Choice[] { new([.. action], 1) })],
        stage.Profits(actions),
        [.. actions.Select((_, player) => BestResponse.Find(stage, actions, player, detail))]);

    public static Profile Mixed(StageGame stage, IReadOnlyList<Choice[]> strategies, Detail detail)
    {
        var profits = new double[strategies.Count];
        foreach (var play in Combine(stage, strategies))
        {
            TensorPrimitives.MultiplyAdd(stage.Profits(play.Actions), play.Weight, profits, profits);
        }

        Response Respond(Choice[] own, int player)
        {
            var rivals = strategies.Select(
                (strategy, other) => other == player ? [own[0] with { Probability = 1 }] : strategy);
            return BestResponse.Find(Combine(stage, rivals), player, detail);
        }

        return new Profile(stage, strategies, profits, [.. strategies.Select(Respond)]);
    }

    /// <summary>Every joint action, weighted by its chance and by the stage's weight.</summary>
    public IEnumerable<Play> Plays() =>
        Combine(Stage, Strategies).Select(play => play with { Weight = play.Weight * Stage.Weight });

    /// <summary>
    /// Whether two profiles pay the same. Offers that change nothing, as at capacity, make no new equilibrium.
    /// </summary>
    public bool PaysLike(Profile other) =>
        Profits.Zip(other.Profits, (a, b) => Math.Abs(a - b)).Sum() <= 1e-3 * Profits.Sum(Math.Abs);

    private static List<Play> Combine(StageGame stage, IEnumerable<Choice[]> strategies) => strategies.Aggregate(
        new List<Play> { new(stage, [], 1) },
        (plays, strategy) =>
        [
            .. plays.SelectMany(play => strategy.Select(
                choice => new Play(stage, [.. play.Actions, choice.Action], play.Weight * choice.Probability))),
        ]);
}
