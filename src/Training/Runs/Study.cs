using BidLab.Training.Experiments;
using BidLab.Training.Folders;
using BidLab.Training.Results;

namespace BidLab.Training.Runs;

/// <summary>One seed of one variant, and where it is kept.</summary>
internal sealed class PlannedRun(Variant variant, SeedFolder folder)
{
    public Variant Variant => variant;

    public SeedFolder Folder => folder;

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
        experiment.CheckAgents();
        var (folder, claim) = FolderSetup.Open(path, experiment, options.Resume);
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

    public IReadOnlyList<PlannedRun> Unfinished() => [.. Runs.Where(run => !run.Folder.HasResult)];

    /// <summary>The work of computing the outcomes that runs are compared with, where it is not yet done.</summary>
    public IEnumerable<Job> ReferenceJobs() => Experiment.Variants
        .Where(variant => !Folder.HasReferences(variant.Name))
        .Select<Variant, Job>(variant => (_, _) => Folder.WriteReferences(variant.Name, ReferencesOf(variant)));

    public void Announce(PlannedRun run, RunResult result) => Options.Log?.Invoke(result switch
    {
        { Evaluation.NashGap: { } gap } => $"{run}: Nash gap {gap * 100:0.####}%",
        { Evaluation: not null } => $"{run}: finished",
        _ => $"{run}: failed {result.Failure}",
    });

    /// <summary>Merges the runs into the summary and the tables.</summary>
    public StudyResults Finish() => Folder.WriteSummaries();

    public void Dispose() => _claim.Dispose();

    private IReadOnlyList<ReferenceOutcome> ReferencesOf(Variant variant)
    {
        try
        {
            using var game = variant.CreateGame();
            return [];
        }
        catch (Exception error) when (TrainingRun.IsFailureOfRun(error))
        {
            Options.Log?.Invoke($"{variant.Name}: no reference outcomes, because {TrainingRun.Reason(error)}");
            return [];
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
