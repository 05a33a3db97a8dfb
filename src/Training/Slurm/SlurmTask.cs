using BidLab.Training.Experiments;
using BidLab.Training.Folders;
using BidLab.Training.Runs;

namespace BidLab.Training.Slurm;

/// <summary>What one task of an array does on its node. It reads nothing but the run folder.</summary>
internal static class SlurmTask
{
    public static void Run(Lab lab, RunFolder folder, WorkItem item, RunOptions options, CancellationToken stop)
    {
        var variant = ExperimentReader.Read(lab, folder.ExperimentPath, [], [item.Variant]).Variants[0];
        options.Log?.Invoke($"{item}: started on {Environment.MachineName} as process {Environment.ProcessId}");
        if (item.Seed is not { } seed)
        {
            ReferenceRun.Execute(variant, folder, options);
            return;
        }

        var run = folder.Seed(item.Variant, seed);
        if (!run.HasResult)
        {
            var result = new TrainingRun(variant, run, options).Execute(stop);
            options.Log?.Invoke($"{item}: {result.Failure ?? "finished"}");
        }
    }
}
