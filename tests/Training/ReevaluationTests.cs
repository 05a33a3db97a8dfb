using BidLab.Markets;
using BidLab.Training.Folders;
using BidLab.Training.Results;
using BidLab.Training.Runs;

namespace BidLab.Tests.Training;

public sealed class ReevaluationTests : IDisposable
{
    private readonly Bench _bench = new();

    public ReevaluationTests()
    {
        _bench.Run("out");
    }

    [Fact]
    public void Saved_policies_act_the_same_in_a_changed_game_and_the_original_results_stay()
    {
        var summary = _bench.Read("out/summary.json");
        var before = RunFolder.Read(_bench.PathOf("out")).Variants[0].Runs[1].Evaluation;

        var after = Evaluate("market.demand=11").Variants[0].Runs[1].Evaluation;

        Assert.Equal(before.Players.Select(p => p.MeanAction[0]), after.Players.Select(p => p.MeanAction[0]));
        Assert.Equal(before.Metrics[0].Value.Value + 2, after.Metrics[0].Value.Value, 1e-12);
        Assert.Equal(summary, _bench.Read("out/summary.json"));
    }

    [Theory]
    [InlineData("agents.rate=1", "was fixed when the policies were trained")]
    [InlineData("variants.default.training.episodes=1", "was fixed when the policies were trained")]
    [InlineData("seeds=3", "was trained on 2 seeds")]
    [InlineData("market.firms=[A, C]", "were trained for B with")]
    public void A_change_that_the_policies_cannot_follow_is_refused(string change, string message)
    {
        Assert.Contains(message, Assert.Throws<InputException>(() => Evaluate(change)).Message);
        Assert.False(Directory.Exists(_bench.PathOf("again")));
    }

    [Fact]
    public void A_damaged_checkpoint_fails_only_its_own_run()
    {
        _bench.Write("out/runs/default/seed-0/checkpoint.bin", "");

        var runs = Evaluate().Variants[0].Runs;

        Assert.Contains("seed 0 is damaged", runs[0].Failure);
        Assert.NotNull(runs[1].Evaluation);
    }

    public void Dispose() => _bench.Dispose();

    private StudyResults Evaluate(params string[] overrides) => Reevaluation.Run(
        Cournot.Lab, RunFolder.Open(_bench.PathOf("out")), overrides, _bench.PathOf("again"), _bench.Options);
}
