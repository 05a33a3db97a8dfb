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

            var parties = agents.Evaluate(game, 0, Environments.Detail.Quick).Players;
            Assert.All(parties, party => Assert.InRange(party.Profit, 1, 150));
        }
    }

    private static Dictionary<string, Evaluation> Run(TempFolder folder, params string[] overrides) => new Lab()
        .Load("feeder", overrides)
        .Run(folder.PathOf("run"), new RunOptions { Jobs = 1 })
        .ToDictionary(run => run.Variant, run => run.Evaluation);
}
