using BidLab.Agents.Maddpg;
using BidLab.Agents.Neural;
using BidLab.Training;
using BidLab.Training.Folders;
using BidLab.Training.Runs;

namespace BidLab.Tests.Neural;

/// <summary>The defaults that depend on whether training draws on one day or on several.</summary>
public sealed class SeriesDefaultsTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    // Of two days one is held out, which leaves one to train on.
    [Theory]
    [InlineData("maddpg", 1, 0, 36_000)]
    [InlineData("maddpg", 2, 0, 36_000)]
    [InlineData("maddpg", 3, 24, 480_000)]
    [InlineData("dqn", 1, 0, 48_000)]
    [InlineData("dqn", 3, 24, 480_000)]
    [InlineData("{algorithm: dqn, observation_tiles: 7}", 1, 7, 48_000)]
    [InlineData("{algorithm: matd3, observation_tiles: 0}", 3, 0, 480_000)]
    public void Several_days_get_tiles_and_longer_training(string agents, int days, int tiles, int steps)
    {
        var variant = Load(agents, days).Variants[0];

        Assert.Equal(tiles, ((OffPolicyAlgorithm)variant.Teams[0].Algorithm).ObservationTiles);
        Assert.Equal(steps, variant.Episodes * variant.StepsPerEpisode);
    }

    [Theory]
    [InlineData("maddpg", 1, false, 0)]
    [InlineData("ddpg", 3, true, 0.1)]
    [InlineData("{correct_slopes: false, idle_pull: 0}", 3, false, 0)]
    [InlineData("{algorithm: truthful, players: {G1: maddpg}}", 3, true, 0.1)]
    public void Several_days_get_corrected_slopes_and_a_pull(string agents, int days, bool isCorrected, double pull)
    {
        var algorithm = (MaddpgAlgorithm)Load(agents, days).Variants[0].TeamOf(0).Algorithm;

        Assert.Equal(isCorrected, algorithm.CorrectSlopes);
        Assert.Equal(pull, algorithm.IdlePull);
    }

    [Theory]
    [InlineData(1, 3)]
    [InlineData(3, 1)]
    public void A_policy_keeps_its_networks_in_a_case_with_other_days(int trainedDays, int playedDays)
    {
        Load("maddpg", trainedDays, "training={episodes: 1, curve_points: 0}", "seeds=1").Run(_folder.PathOf("run"));
        var saved = RunFolder.Open(_folder.PathOf("run"));
        string[] change = [$"case.load_scale={LoadScale(playedDays)}"];

        var again = Reevaluation.Run(new Lab(), saved, change, _folder.PathOf("again"), new RunOptions());

        Assert.Null(again.Variants[0].Runs[0].Failure);
    }

    private static string LoadScale(int days) => $"[{string.Join(", ", Enumerable.Repeat("1, 2", 12 * days))}]";

    private Experiment Load(string agents, int days, params string[] overrides)
    {
        var text = $"{{case: {{base: three-bus, load_scale: {LoadScale(days)}}}, agents: {agents}}}";
        return new Lab().Load(_folder.Write("experiment.yaml", text), overrides);
    }
}
