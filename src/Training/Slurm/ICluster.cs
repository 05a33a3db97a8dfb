namespace BidLab.Training.Slurm;

/// <summary>
/// What a study needs of a cluster. A command that the cluster refuses throws a <see cref="ClusterException"/>.
/// </summary>
internal interface ICluster
{
    /// <summary>The most tasks that one array may have.</summary>
    int MaxArraySize();

    /// <summary>Submits an array with one task for each item of the batch. Null if Slurm names no job.</summary>
    SlurmJob? Submit(Batch batch);

    /// <summary>The tasks of these batches that wait, run or are still being wound up.</summary>
    IReadOnlyList<QueuedTask> Queued(IReadOnlyList<Batch> batches);

    void Cancel(Batch batch);
}

/// <summary>A task of an array and, if it is pending, Slurm's reason.</summary>
internal sealed record QueuedTask(Batch Batch, int Index, string? WaitsFor = null)
{
    public WorkItem Item => Batch.Items[Index];
}

internal sealed class ClusterException(string message) : IOException(message);
