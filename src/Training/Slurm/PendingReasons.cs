namespace BidLab.Training.Slurm;

/// <summary>Tells why tasks are pending, once for each of Slurm's reasons.</summary>
internal sealed class PendingReasons
{
    private const string Resubmit =
        " Waiting is unlikely to help: cancel with 'bidlab collect DIR --cancel', change that in the experiment, "
        + "and repeat the run command with --resume.";

    private readonly HashSet<string> _told = [];

    /// <summary>A line for each reason not told before. "None" means that the scheduler has yet to look.</summary>
    public List<string> News(IEnumerable<QueuedTask> tasks) =>
    [
        .. tasks.Select(task => task.WaitsFor).OfType<string>().CountBy(reason => reason)
            .Where(reason => reason.Key != "None" && _told.Add(reason.Key))
            .Select(reason =>
                $"{reason.Value} {(reason.Value == 1 ? "task is" : "tasks are")} pending ({reason.Key}). "
                + Meaning(reason.Key)),
    ];

    private static string Meaning(string reason) => reason switch
    {
        "Priority" => "Other jobs are ahead in the queue.",
        "Resources" => "No node has room yet.",
        "JobArrayTaskLimit" => "As many run as slurm.max_running allows.",
        "PartitionTimeLimit" or "QOSMaxWallDurationPerJobLimit" or "AssocMaxWallDurationPerJobLimit" =>
            "slurm.time is above what is allowed." + Resubmit,
        "QOSMaxMemoryPerJob" or "AssocMaxMemPerJob" or "MaxMemPerLimit" =>
            "slurm.memory is above what is allowed." + Resubmit,
        "InvalidAccount" or "AccountNotAllowed" => "slurm.account is not accepted." + Resubmit,
        "JobHeldUser" => "The job is held; 'scontrol release JOB' frees it.",
        _ => "'man squeue' explains Slurm's reasons.",
    };
}
