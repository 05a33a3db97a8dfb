namespace BidLab.Training.Runs;

/// <summary>Carries out a study on threads of this process.</summary>
internal static class LocalExecutor
{
    public static void Run(Study study, CancellationToken stop)
    {
        var meter = new ProgressTracker(study);
        var runs = study.Unfinished().Select<PlannedRun, Job>(run => (pulse, token) =>
        {
            var training = new TrainingRun(run.Variant, run.Folder, study.Options)
            {
                Pulse = share =>
                {
                    meter.Report(run, Math.Min(share, 0.999));
                    pulse(share);
                },
            };
            study.Announce(run, training.Execute(token));
            meter.Report(run, 1);
        });
        Scheduler.Run([.. study.ReferenceJobs(), .. runs], study.Options.Jobs, stop);
    }
}
