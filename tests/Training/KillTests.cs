using System.Diagnostics;
using BidLab.Training;
using BidLab.Training.Folders;

namespace BidLab.Tests.Training;

public sealed class KillTests
{
    [Fact]
    [Trait("Speed", "Slow")]
    public void A_process_that_is_terminated_and_then_killed_resumes_to_the_summary_of_an_unbroken_run()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The test sends POSIX signals.");
        using var folder = new TempFolder();
        var study = folder.Write("study.yaml", """
            case: three-bus
            agents: {algorithm: maddpg, discount: 0.5, players: {G2: wolf-phc}, steps_per_update: 24}
            training: {episodes: 2500}
            seeds: 1
            """);
        string[] run = ["run", "study.yaml", "--resume", "--checkpoint-seconds", "1"];
        var saved = new SeedFolder(folder.PathOf("runs/study/runs/default/seed-0"), "default", 0);

        var first = Call.Start(folder.Root, run);
        WaitFor(first, () => File.Exists(Path.Combine(saved.Root, TensorBoardLog.FileName)));
        Signal(first, "STOP");
        var rival = Call.InProcess("run", study, "--resume", "--out", folder.PathOf("runs/study"));
        Signal(first, "TERM");
        Signal(first, "CONT");
        Assert.Equal(130, Call.Finish(first).Code);
        Assert.Contains("another process is using this folder", rival.Error);

        var episode = saved.PeekEpisode();
        var second = Call.Start(folder.Root, run);
        WaitFor(second, () => saved.PeekEpisode() > episode);
        second.Kill();
        Call.Finish(second);
        Assert.False(saved.HasResult);

        Assert.Equal(0, Call.Finish(Call.Start(folder.Root, run)).Code);
        new Lab().Load(study).Run(folder.PathOf("whole"));
        Assert.Equal(
            File.ReadAllText(folder.PathOf("whole/summary.json")),
            File.ReadAllText(folder.PathOf("runs/study/summary.json")));
    }

    private static void Signal(Process process, string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {process.Id}"]);
        kill.WaitForExit();
    }

    private static void WaitFor(Process process, Func<bool> condition)
    {
        while (!condition())
        {
            Assert.False(process.WaitForExit(10), "The process ended before it could be stopped.");
        }
    }
}
