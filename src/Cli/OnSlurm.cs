using BidLab.Cli.Commands;
using BidLab.Training.Runs;
using BidLab.Training.Slurm;

namespace BidLab.Cli;

/// <summary>What <c>run --executor slurm</c> and <c>collect</c> share.</summary>
internal static class OnSlurm
{
    public static SlurmExecutor Executor(Study study)
    {
        var program = Environment.ProcessPath!;
        string[] self = Path.GetFileNameWithoutExtension(program) == "dotnet"
            ? [program, typeof(OnSlurm).Assembly.Location]
            : [program];
        var seconds = (int)study.Options.CheckpointEvery.TotalSeconds;
        string[] task = [.. self, SlurmTaskCommand.Name, $"--checkpoint-seconds={seconds}"];
        return new SlurmExecutor(study, new SlurmCluster(study.Folder, study.Experiment.SlurmSettings, task));
    }

    /// <summary>
    /// Submits what is due and, unless told to detach, waits for it. Returns whether the study is complete.
    /// </summary>
    public static bool Follow(Study study, bool detach, ProgressDisplay display)
    {
        var executor = Executor(study);
        var later = $"The tasks go on in the queue. To merge them: bidlab collect {Words.Quote(study.Folder.Root)}";
        if (!detach)
        {
            using var interruption = new Interruption(() => display.Log($"{later}\nTo stop them, add --cancel."));
            executor.Wait(interruption.Token);
            return true;
        }

        if (executor.Advance())
        {
            return true;
        }

        display.Log($"{study.Runs.Count - study.Unfinished().Count} of {study.Runs.Count} runs are finished. {later}");
        return false;
    }
}
