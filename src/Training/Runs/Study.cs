using BidLab.Training.Experiments;
using BidLab.Training.Folders;
using BidLab.Training.Results;

namespace BidLab.Training.Runs;

/// <summary>One seed of one variant, and where it is kept.</summary>
internal sealed class PlannedRun(Variant variant, SeedFolder folder)
{
    public Variant Variant => variant;

    public SeedFolder Folder => folder;

    /// <summary>The share of the run that its checkpoint holds, which stays below 1 until there is a result.</summary>
    public double SavedShare => Math.Min(folder.PeekEpisode(), variant.Episodes) / (variant.Episodes + 1.0);

    public override string ToString() => $"{variant.Name}, seed {folder.Seed}";
}

/// <summary>An experiment together with the run folder that this process holds for it.</summary>
internal sealed class Study : IDisposable
{
    private readonly FolderLock _claim;

    private Study(Experiment experiment, RunFolder folder, FolderLock claim, RunOptions options)
    {
        Experiment = experiment;
        Folder = folder;
        Options = options;
        _claim = claim;

        // Seed by seed, so that the time left is judged on all variants and an unfinished study is still balanced.
        Runs =
        [
            .. experiment.Variants
                .SelectMany(variant => Enumerable.Range(0, variant.Seeds).Select(
                    seed => new PlannedRun(variant, folder.Seed(variant.Name, seed))))
                .OrderBy(run => run.Folder.Seed),
        ];
    }

    public Experiment Experiment { get; }

    public RunFolder Folder { get; }

    public RunOptions Options { get; }

    public IReadOnlyList<PlannedRun> Runs { get; }

    /// <summary>Claims a new folder or, to resume, one that holds the same experiment.</summary>
    public static Study Open(Experiment experiment, string path, RunOptions options)
    {
        experiment = options.Resume ? FolderSetup.AsResumed(experiment, path) : experiment;
        experiment.CheckAgents();
        var (folder, claim) = FolderSetup.Open(path, experiment, options);
        return Begin(experiment, folder, claim, options);
    }

    /// <summary>Claims a folder with the experiment that it holds.</summary>
    public static Study Attach(Lab lab, RunFolder folder, RunOptions options) =>
        Begin(folder.LoadExperiment(lab), folder, FolderLock.Take(folder.Root), options);

    public IReadOnlyList<PlannedRun> Unfinished() => [.. Runs.Where(run => !run.Folder.HasResult)];

    /// <summary>The work of computing the outcomes that runs are compared with, where it is not yet done.</summary>
    public IEnumerable<Job> ReferenceJobs() => Experiment.Variants
        .Where(variant => !Folder.HasReferences(variant.Name))
        .Select<Variant, Job>(variant => (_, _) => ReferenceRun.Execute(variant, Folder, Options));

    public void Announce(PlannedRun run, RunResult result) => Options.Log?.Invoke(result switch
    {
        { Evaluation.NashGap: { } gap } => $"{run}: Nash gap {gap * 100:0.####}%",
        { Evaluation: not null } => $"{run}: finished",
        _ => $"{run}: failed. {result.Failure}",
    });

    /// <summary>Merges the runs into the summary and the tables.</summary>
    public StudyResults Finish() => Folder.WriteSummaries();

    public void Dispose() => _claim.Dispose();

    private static Study Begin(Experiment experiment, RunFolder folder, FolderLock claim, RunOptions options)
    {
        try
        {
            var study = new Study(experiment, folder, claim, options);
            if (options.Resume)
            {
                study.Review();
            }

            return study;
        }
        catch
        {
            claim.Dispose();
            throw;
        }
    }

    private void Review()
    {
        foreach (var run in Runs)
        {
            run.Folder.KeepResultIfSound(Options.Log);
        }

        Options.Log?.Invoke($"Resuming: {Runs.Count - Unfinished().Count} of {Runs.Count} runs are already finished.");
    }
}
