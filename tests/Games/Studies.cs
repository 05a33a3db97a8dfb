using BidLab.Environments;
using BidLab.Environments.Results;
using BidLab.Training;
using BidLab.Training.Experiments;

namespace BidLab.Tests.Games;

/// <summary>Games from experiment files written in a test.</summary>
internal static class Studies
{
    public static Variant Variant(string yaml, Lab lab = null)
    {
        using var folder = new TempFolder();
        return (lab ?? new Lab()).Load(folder.Write("study.yaml", yaml)).Variants[0];
    }

    public static Game Game(string yaml) => Variant(yaml).CreateGame();

    /// <summary>Trains the first seed for its default length, and evaluates it.</summary>
    public static Evaluation Train(string yaml, Lab lab = null)
    {
        var variant = Variant(yaml, lab);
        using var game = variant.CreateGame();
        using var agents = variant.CreateAgents(game.Players, seed: 0);
        var runner = agents.RunnerOn(game);
        for (var episode = 0; episode < variant.Episodes; episode++)
        {
            runner.Train(episode);
        }

        return agents.Evaluate(game, seed: 0, Detail.Full);
    }

    /// <summary>Evaluates players who always mix in the same way.</summary>
    public static Evaluation Mix(this Game game, params Strategy[] held) =>
        game.EvaluateMixed((_, strategies) => held.CopyTo(strategies, 0), seed: 0, Detail.Full);

    /// <summary>Evaluates players who always take the same actions.</summary>
    public static Evaluation Hold(this Game game, params double[][] held) => game.Evaluate(
        (_, actions) =>
        {
            foreach (var (action, target) in held.Zip(actions))
            {
                action.CopyTo(target, 0);
            }
        },
        seed: 0,
        Detail.Full);

    public static double? Metric(this Evaluation evaluation, string key) =>
        evaluation.AllMetrics.Single(value => value.Metric.Key == key).Value;

    public static double[] Profits(this Evaluation evaluation) =>
        [.. evaluation.Players.Select(player => player.Profit)];

    public static void AssertNear(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance = 1e-6) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);
}
