namespace BidLab.Training.Slurm;

/// <summary>
/// What a study needs of a cluster. A command that the cluster refuses throws a <see cref="ClusterException"/>.
/// </summary>
internal interface ICluster
{
    /// <summary>The most tasks that one array may have.</summary>
    int MaxArraySize();

    /// <summary>Submits an array with one task for each item of the batch, and returns its job id.</summary>
    string Submit(Batch batch);

    /// <summary>The tasks of these batches that wait, run or are still being wound up.</summary>
    IReadOnlyList<(string Batch, int Index)> Queued(IReadOnlyList<string> batches);

    void Cancel(string batch);
}

internal sealed class ClusterException(string message) : IOException(message);
