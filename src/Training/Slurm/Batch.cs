using BidLab.Training.Folders;
using BidLab.Training.Results;

namespace BidLab.Training.Slurm;

/// <summary>The work of one task: a seed of a variant or, without a seed, the variant's reference outcomes.</summary>
internal sealed record WorkItem(string Variant, int? Seed)
{
    public override string ToString() => Seed is null ? $"{Variant}, references" : $"{Variant}, seed {Seed}";
}

/// <summary>A job that Slurm has taken, and its cluster unless that is the local one.</summary>
internal sealed record SlurmJob(string Id, string? Cluster)
{
    public override string ToString() => Cluster is null ? $"job {Id}" : $"job {Id} on cluster {Cluster}";
}

/// <summary>
/// One job array. It is stored before it is submitted and is found in the queue by its name, so a process that is
/// killed in between loses track of nothing.
/// </summary>
/// <param name="Name">The name of the job, and of the batch's file.</param>
/// <param name="Items">The work of each task, by its index in the array.</param>
internal sealed record Batch(string Name, IReadOnlyList<WorkItem> Items)
{
    private const string Prefix = "bidlab-";

    /// <summary>What Slurm answered; null if that was never stored.</summary>
    public SlurmJob? Job { get; init; }

    public static Batch Of(IReadOnlyList<WorkItem> items) => new(Prefix + Guid.NewGuid().ToString("N")[..12], items);

    /// <summary>Where a run folder keeps its batches, the job script and the tasks' logs.</summary>
    public static string Home(RunFolder folder) => Path.Combine(folder.Root, "slurm");

    public static Batch Read(RunFolder folder, string name) => StoredJson.Read<Batch>(PathOf(folder, name));

    public static List<Batch> ReadAll(RunFolder folder) => Directory.Exists(Home(folder))
        ? [.. Directory.EnumerateFiles(Home(folder), $"{Prefix}*.json").Select(StoredJson.Read<Batch>)]
        : [];

    public void Write(RunFolder folder) => StoredJson.Write(PathOf(folder, Name), this);

    private static string PathOf(RunFolder folder, string name) => Path.Combine(Home(folder), $"{name}.json");
}
