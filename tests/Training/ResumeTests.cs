using BidLab.Agents;
using BidLab.Markets;
using BidLab.Markets.Files;
using BidLab.Training.Folders;
using BidLab.Training.Results;
using BidLab.Training.Runs;

namespace BidLab.Tests.Training;

public sealed class ResumeTests
{
    private const string Checkpoint = "out/runs/default/seed-0/checkpoint.bin";

    public static TheoryData<string> Algorithms => [.. AlgorithmCatalog.BuiltIn.Entries.Select(entry => entry.Name)];

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Every_algorithm_resumes_and_reloads_to_the_bytes_of_an_unbroken_run(string algorithm)
    {
        // The rival learns, so that a scripted algorithm is trained through as well.
        using var bench = new Bench($$"""
            agents:
              algorithm: climber
              discount: {{(algorithm is "roth-erev" or "regret-matching" ? "null" : "0.5")}}
              players: {A: {{algorithm}} }
            training: {episodes: 24, curve_points: 6}
            seeds: 1
            """);
        var whole = bench.Run("whole");

        bench.Interrupt("out", 1);
        bench.Interrupt("out", 11);
        bench.Interrupt("out", 5);

        Assert.Equal(7, bench.Resume("out"));
        Assert.Contains("\"finished\"", whole);
        Assert.Equal(whole, bench.Read("out/summary.json"));
        Assert.Equal(Bytes(bench, Checkpoint.Replace("out", "whole")), Bytes(bench, Checkpoint));
        var source = RunFolder.Open(bench.PathOf("out"));
        var again = Reevaluation.Run(Cournot.Lab, source, [], bench.PathOf("again"), bench.Options);
        Assert.Equal(whole, Summary.Text(again));
    }

    [Fact]
    public void A_copy_of_the_folder_at_any_episode_resumes_from_its_timed_checkpoint()
    {
        using var bench = new Bench("training: {episodes: 6}");
        var moments = 0;
        Cournot.OnEpisode.Value = _ => Copy(bench.PathOf("out"), bench.PathOf($"moment-{moments++}"));
        bench.Load().Run(bench.PathOf("out"), bench.Options with { CheckpointEvery = TimeSpan.Zero });

        for (var moment = 0; moment < 12; moment++)
        {
            Assert.Equal(12 - moment, bench.Resume($"moment-{moment}"));
            Assert.Equal(bench.Read("out/summary.json"), bench.Read($"moment-{moment}/summary.json"));
            Assert.Equal(bench.Read("out/curves.csv"), bench.Read($"moment-{moment}/curves.csv"));
        }
    }

    [Theory]
    [InlineData(".lock")]
    [InlineData("study.json.partial")]
    public void A_process_that_was_killed_at_once_leaves_a_folder_that_resumes(string scrap)
    {
        using var bench = new Bench();
        bench.Write($"out/{scrap}", "{");

        Assert.Equal(202, bench.Resume("out"));
    }

    [Fact]
    public void Finished_runs_are_not_repeated_and_more_seeds_can_be_added()
    {
        using var bench = new Bench();
        bench.Run("out");

        Assert.Equal(0, bench.Resume("out", "title=Another"));
        Assert.Equal(101, bench.Resume("out", "seeds=3"));
        Assert.Equal(bench.Run("whole", "seeds=3"), bench.Read("out/summary.json"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(9)]
    [InlineData(60)]
    public void A_damaged_checkpoint_is_reported_and_the_one_before_is_used(int position)
    {
        using var bench = new Bench("seeds: 1");
        bench.Interrupt("out", 20);
        bench.Interrupt("out", 30);
        var bytes = Bytes(bench, Checkpoint);
        bytes[position] ^= 1;
        File.WriteAllBytes(bench.PathOf(Checkpoint), bytes);

        Assert.Equal(81, bench.Resume("out"));
        Assert.Contains(
            bench.Log, line => line.Contains("checkpoint.bin is damaged. The run goes on from the checkpoint before"));
        Assert.Equal(bench.Run("whole"), bench.Read("out/summary.json"));
    }

    [Theory]
    [InlineData("checkpoint.bin", 101)]
    [InlineData("result.json", 0)]
    public void A_finished_run_with_a_truncated_file_is_made_whole(string file, int episodes)
    {
        using var bench = new Bench();
        var whole = bench.Run("out");
        bench.Write($"out/runs/default/seed-1/{file}", "{\"format\":1,");

        Assert.Equal(episodes, bench.Resume("out"));
        Assert.Contains(bench.Log, line => line.Contains($"{file} is damaged"));
        Assert.Equal(whole, bench.Read("out/summary.json"));
    }

    [Fact]
    public void A_checkpoint_of_another_run_is_not_used()
    {
        using var bench = new Bench();
        var whole = bench.Run("out");
        File.Copy(bench.PathOf(Checkpoint.Replace("seed-0", "seed-1")), bench.PathOf(Checkpoint), overwrite: true);

        Assert.Equal(101, bench.Resume("out"));
        Assert.Equal(whole, bench.Read("out/summary.json"));
    }

    [Fact]
    public void A_full_disk_is_reported_and_the_last_checkpoint_survives()
    {
        Assert.SkipUnless(File.Exists("/dev/full"), "This system has no device that is always full.");
        using var bench = new Bench();
        bench.Interrupt("out", 20);
        File.CreateSymbolicLink(bench.PathOf(Checkpoint + AtomicFile.TemporarySuffix), "/dev/full");

        var error = Assert.Throws<StorageException>(() => bench.Resume("out"));

        Assert.Contains("checkpoint.bin: cannot be written: No space left on device", error.Message);
        Assert.Equal(202 - 20, bench.Resume("out"));
        Assert.Equal(bench.Run("whole"), bench.Read("out/summary.json"));
    }

    [Theory]
    [InlineData("agents.rate=0.03", "variants.default.agents.rate was 0.02, and is now 0.03")]
    [InlineData("training.episodes=5", "variants.default.training.episodes was 101, and is now 5")]
    [InlineData("market.firms=[A, C]", "variants.default.market.firms[2] was B, and is now C")]
    [InlineData("seeds=1", "variants.default.seeds was 2, and is now 1")]
    [InlineData("variants={other: {}}", "variants.other was absent")]
    public void A_changed_experiment_is_refused_with_the_difference(string change, string difference)
    {
        using var bench = new Bench();
        bench.Interrupt("out", 5);

        Assert.Contains(difference, Assert.Throws<InputException>(() => bench.Resume("out", change)).Message);
        Assert.Equal(197, bench.Resume("out", "agents.rate=2e-2"));
    }

    [Fact]
    public void A_changed_input_is_refused_by_name()
    {
        using var bench = new Bench("case: grid.yaml");
        bench.Write("grid.yaml", "base: three-bus");
        bench.Interrupt("out", 5);
        bench.Write("grid.yaml", "base: three-bus\nload_scale: 2");

        Assert.Contains(
            "inputs/grid.yaml has changed", Assert.Throws<InputException>(() => bench.Resume("out")).Message);
    }

    [Theory]
    [InlineData("experiment.yaml")]
    [InlineData("inputs/grid.yaml")]
    public void A_folder_whose_own_copies_were_edited_is_refused_until_they_are_restored(string file)
    {
        using var bench = new Bench("case: grid.yaml");
        bench.Write("grid.yaml", "base: three-bus");
        bench.Interrupt("out", 5);
        File.AppendAllText(bench.PathOf($"out/{file}"), "\ndescription: edited");
        var folder = RunFolder.Open(bench.PathOf("out"));

        Assert.Contains(file, Assert.Throws<InputException>(() => folder.LoadExperiment(Cournot.Lab)).Message);
        bench.Resume("out");
        Assert.Single(folder.LoadExperiment(Cournot.Lab).Variants);
    }

    [Fact]
    public void A_run_never_writes_into_a_folder_that_holds_something_else()
    {
        using var bench = new Bench();
        var summary = bench.Run("out");
        bench.Write("notes/summary.json", "mine");

        Assert.Contains("Add --resume", Assert.Throws<InputException>(() => bench.Run("out", "seeds=3")).Message);
        Assert.Throws<InputException>(() => bench.Resume("notes"));
        Assert.Throws<InputException>(() => bench.Run("notes/summary.json"));
        Assert.Equal((summary, "mine"), (bench.Read("out/summary.json"), bench.Read("notes/summary.json")));
        Assert.Single(Directory.GetFiles(bench.PathOf("notes")));
    }

    [Fact]
    public void Two_studies_cannot_share_a_folder()
    {
        using var bench = new Bench();
        using var first = Study.Open(bench.Load(), bench.PathOf("out"), bench.Options);

        Assert.Contains("another process is using", Assert.Throws<InputException>(() => bench.Resume("out")).Message);
    }

    [Theory]
    [InlineData("study.json")]
    [InlineData("summary.json")]
    [InlineData("runs/default/seed-0/result.json")]
    public void A_newer_format_is_refused(string file)
    {
        using var bench = new Bench();
        bench.Run("out");
        bench.Write($"out/{file}", """{"format": 2, "something": "else"}""");

        Assert.Contains("format 2", Assert.Throws<InputException>(() => RunFolder.Read(bench.PathOf("out"))).Message);
        Assert.Contains("Upgrade BidLab", Assert.Throws<InputException>(() => bench.Resume("out")).Message);
    }

    private static byte[] Bytes(Bench bench, string name) => File.ReadAllBytes(bench.PathOf(name));

    private static void Copy(string from, string to)
    {
        foreach (var file in Directory.GetFiles(from, "*", SearchOption.AllDirectories))
        {
            var copy = Path.Combine(to, Path.GetRelativePath(from, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy));
            File.WriteAllBytes(copy, Path.GetFileName(file) == FolderLock.FileName ? [] : File.ReadAllBytes(file));
        }
    }
}
