using System.Text.Json.Nodes;
using BidLab.Tests.Equilibria;

namespace BidLab.Tests.Training;

public sealed class MixedFolderTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Fact]
    public void A_served_evaluation_takes_the_expectation_over_a_saved_rival_that_mixes()
    {
        var yaml = FlatOfferTests.Duopoly(20, 20, 50, 50)
            + "agents: regret-matching\ntraining: {episodes: 100, curve_points: 0}\nseeds: 1";
        Call.InProcess("run", _folder.Write("study.yaml", yaml), "--out", _folder.PathOf("run"));
        var summary = JsonNode.Parse(File.ReadAllText(_folder.PathOf("run/summary.json")));
        var dearer = summary["runs"][0]["players"][1]["support"].AsArray().Sum(entry =>
        {
            var (from, to) = ((double)entry["action"][0], (double)(entry["up_to"] ?? entry["action"])[0]);
            return (double)entry["probability"] * Math.Clamp((to - 70.1) / Math.Max(to - from, 1e-12), 0, 1);
        });

        using var server = Call.Start(_folder.PathOf(""), "serve", "run");
        server.StandardOutput.ReadLine();
        server.StandardInput.WriteLine("""{"op": "evaluate", "seed": 0}""");
        JsonNode reply;
        while ((reply = JsonNode.Parse(server.StandardOutput.ReadLine()))["observations"] is not null)
        {
            server.StandardInput.WriteLine("""{"op": "act", "actions": [[70.1], null]}""");
        }

        server.StandardInput.Close();

        // At 70.1 it sells 50 MW where the rival is dearer, and else 20.
        Assert.InRange(dearer, 0.1, 0.9);
        Assert.Equal(50.1 * (20 + (30 * dearer)), (double)reply["evaluation"]["players"][0]["profit"], 1.0);
    }

    [Fact]
    public void A_released_folder_resumes_from_an_experiment_that_leaves_its_settings_to_the_defaults()
    {
        var source = Path.Combine(SharedData.Repository, "tests", "Fixtures", "format-1", "wolf-phc");
        foreach (var file in Directory.GetFiles(source, "*", SearchOption.AllDirectories))
        {
            var copy = _folder.PathOf(Path.Combine("run", Path.GetRelativePath(source, file)));
            Directory.CreateDirectory(Path.GetDirectoryName(copy));
            File.Copy(file, copy);
        }

        var study = _folder.Write("study.yaml", "{case: three-bus, agents: {algorithm: wolf-phc, levels: 8}}");
        Call Resume(params string[] more) =>
            Call.InProcess(["run", study, "--out", _folder.PathOf("run"), "--resume", .. more]);

        Assert.Contains("1 of 2 runs are already finished", Resume("--seeds", "2").Error, StringComparison.Ordinal);
        Assert.Contains("2 of 3 runs are already finished", Resume("--seeds", "3").Error, StringComparison.Ordinal);
        Assert.Contains("frozen: likeliest", File.ReadAllText(_folder.PathOf("run/experiment.yaml")));
        Assert.Contains("agents.frozen was likeliest", Resume("--seeds", "3", "--set", "agents.frozen=mixed").Error);
    }

    public void Dispose() => _folder.Dispose();
}
