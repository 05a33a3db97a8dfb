using BidLab.Cli;
using BidLab.Environments.Results;
using BidLab.Training;

namespace BidLab.Tests.Feeder;

public class FeederStudyTests
{
    [Fact]
    [Trait("Speed", "Slow")]
    public void The_built_in_study_learns_storage_and_an_equilibrium_of_bargaining()
    {
        using var folder = new TempFolder();

        var runs = Run(folder, "seeds=1", "training.curve_points=0");

        Assert.InRange(runs["time-of-use"].Metric("storage_gain_share"), 0.98, 1);
        Assert.All(runs["bargaining"].Players, party => Assert.InRange(party.BestResponseGain / party.Profit, 0, 0.01));
        Assert.Equal(runs["fixed"].Metric("consumer_payment"), runs["time-of-use"].Metric("consumer_payment"), 1e-6);
        var terminal = new Terminal(TextWriter.Null, TextWriter.Null);
        Assert.Equal(0, CommandLine.Run(["report", folder.PathOf("run")], terminal));
        var report = File.ReadAllText(folder.PathOf("run/report.html"));
        Assert.Contains("Supply and storage at bus 24", report);
        Assert.Contains("Bargaining rounds at hour 14", report);
    }

    [Theory]
    [InlineData("wolf-phc")]
    [InlineData("dqn")]
    [InlineData("maddpg")]
    public void Other_algorithms_can_play_every_design(string algorithm)
    {
        using var folder = new TempFolder();
        var file = folder.Write(
            "study.yaml",
            $"market: feeder\nagents: {algorithm}\nseeds: 1\ntraining: {{episodes: 20, curve_points: 0}}\n"
            + $"variants: {{a: {{settlement: fixed}}, b: {{settlement: time-of-use}}, c: {{settlement: bargaining}}}}\n"
            + "case: small.yaml");
        folder.Write("small.yaml", Feeders.Small);

        foreach (var variant in new Lab().Load(file).Variants)
        {
            using var game = variant.CreateGame();
            using var agents = variant.CreateAgents(game.Players, 0);
            var runner = agents.RunnerOn(game);
            for (var episode = 0; episode < variant.Episodes; episode++)
            {
                runner.Train(episode);
            }

            AssertPossible(variant.RuleName, agents.Evaluate(game, 0, Environments.Detail.Full));
        }
    }

    // Whatever has been learned, the load is 100 kW in two hours whose tariffs are 0.5 and 1. With idle storage, A
    // makes 60 (0.4 + 0.9) = 78 and the operator 40 (0.2 + 0.7) = 36. Each of the 20 kWh that A can shift to the dear
    // hour takes 0.5 from the operator, and costs A 0.05.
    private static void AssertPossible(string rule, Evaluation result)
    {
        var (network, plant) = (result.Players[0], result.Players[1]);
        var payment = result.Metric("consumer_payment");
        if (rule == "bargaining")
        {
            Assert.InRange(payment, (0.95 * 150) - 1e-6, (1.15 * 150) + 1e-6);
            Assert.Equal(payment - result.Metric("production_cost"), network.Profit + plant.Profit, 1e-6);
            return;
        }

        var mostKwh = rule == "fixed" ? 0 : 20;
        var shiftedKwh = (36 - network.Profit) / 0.5;
        Assert.Equal(150, payment, 1e-6);
        Assert.InRange(shiftedKwh, -1e-4, mostKwh + 1e-4);
        Assert.Equal(78 + (0.45 * shiftedKwh), plant.Profit, 1e-4);
        Assert.Equal(0.45 * (mostKwh - shiftedKwh), plant.BestResponseGain, 1e-4);
    }

    private static Dictionary<string, Evaluation> Run(TempFolder folder, params string[] overrides) => new Lab()
        .Load("feeder", overrides)
        .Run(folder.PathOf("run"), new RunOptions { Jobs = 1 })
        .ToDictionary(run => run.Variant, run => run.Evaluation);
}
