using System.Globalization;
using System.Text.RegularExpressions;
using BidLab.Markets;
using BidLab.Markets.Files;
using BidLab.Training.Experiments;
using BidLab.Training.Folders;

namespace BidLab.Training.Slurm;

/// <summary>
/// Slurm, through its own commands. Every value is passed as an argument, so no shell reads a user's text.
/// </summary>
/// <param name="folder">The run folder, which all nodes must see at the same path.</param>
/// <param name="settings">What to ask for.</param>
/// <param name="taskCommand">The program and arguments that the folder, a batch's name and an index complete.</param>
internal sealed partial class SlurmCluster(RunFolder folder, SlurmSettings settings, IReadOnlyList<string> taskCommand)
    : ICluster
{
    private const string ScriptName = "task.sh";
    private const string Script = "#!/bin/sh\nexec \"$@\" \"$SLURM_ARRAY_TASK_ID\"\n";

    /// <summary>Runs one of Slurm's programs with some arguments, and returns its output.</summary>
    public Func<string, IReadOnlyList<string>, string> Call { get; init; } = SlurmProgram.Call;

    /// <summary>The clusters that sbatch chooses from, as it reads them: the last option, else a variable.</summary>
    private string? Requested => Text(ClustersOption().Match(string.Join('\n', settings.Options)).Groups["names"])
        ?? Variable(SlurmProgram.ClustersVariable)
        ?? Variable("SBATCH_CLUSTERS");

    /// <summary>The array size that the output of <c>scontrol show config</c> allows.</summary>
    public static int ArrayLimitIn(string configuration) => ArrayLimit().Matches(configuration)
        .Select(match => Number(match.Groups[1]))
        .DefaultIfEmpty(1000)
        .Min();

    public int MaxArraySize()
    {
        // scontrol asks one cluster at a time.
        var clusters = Requested is null or "all" ? [null] : (string?[])Requested.Split(',');
        var limit = clusters.Min(cluster => ArrayLimitIn(Call("scontrol", [.. On(cluster), "show", "config"])));
        return limit > 0 ? limit : throw new ClusterException(
            "this cluster has job arrays switched off. Use --executor local within a job.");
    }

    public SlurmJob? Submit(Batch batch)
    {
        if (Path.GetFullPath(folder.Root).Contains('\\'))
        {
            throw new InputException(
                new Place(folder.Root), "Slurm cannot write logs to a path with a backslash. Choose another folder.");
        }

        Directory.CreateDirectory(Path.Combine(Batch.Home(folder), "logs"));
        AtomicFile.WriteText(Path.Combine(Batch.Home(folder), ScriptName), Script);
        var answer = Submitted().Match(Call("sbatch", SubmitArguments(batch)));
        return answer.Success ? new SlurmJob(answer.Groups["id"].Value, Text(answer.Groups["cluster"])) : null;
    }

    public IReadOnlyList<string> SubmitArguments(Batch batch)
    {
        var home = Path.GetFullPath(Batch.Home(folder));
        (string Option, string? Value)[] requests =
        [
            ("partition", settings.Partition), ("time", settings.Time),
            ("mem", settings.Memory), ("account", settings.Account),
        ];
        return
        [
            "--parsable",
            "--ntasks=1",
            "--cpus-per-task=1",
            .. requests.Where(request => request.Value is not null)
                .Select(request => $"--{request.Option}={request.Value}"),
            .. settings.Options,
            $"--job-name={batch.Name}",
            $"--array=0-{batch.Items.Count - 1}{(settings.MaxRunning is { } most ? $"%{most}" : "")}",
            $"--chdir={home}",
            $"--output={home.Replace("%", "%%")}/logs/%A_%a.log",
            "--open-mode=append",
            Path.Combine(home, ScriptName),
            .. taskCommand,
            Path.GetFullPath(folder.Root),
            batch.Name,
        ];
    }

    public IReadOnlyList<QueuedTask> Queued(IReadOnlyList<Batch> batches) =>
        [.. batches.GroupBy(ClustersOf).SelectMany(group => Queued(group.Key, group.ToDictionary(one => one.Name)))];

    public void Cancel(Batch batch) => Call("scancel", [.. On(ClustersOf(batch)), $"--name={batch.Name}"]);

    [GeneratedRegex(@"(?:MaxArraySize\s*=\s*|max_array_tasks=)(\d+)")]
    private static partial Regex ArrayLimit();

    [GeneratedRegex(@"^(?<id>\d+)(?:;(?<cluster>\S+))?\s*$", RegexOptions.Multiline | RegexOptions.RightToLeft)]
    private static partial Regex Submitted();

    [GeneratedRegex(@"^(?<name>\S+) (?<index>\d+)(?: PENDING (?<reason>.+)| .*)?$", RegexOptions.Multiline)]
    private static partial Regex QueueLine();

    [GeneratedRegex(@"^(?:--clusters?[=\n]|-M\n?)(?<names>.+)$", RegexOptions.Multiline | RegexOptions.RightToLeft)]
    private static partial Regex ClustersOption();

    private static int Number(Group digits) => int.Parse(digits.Value, CultureInfo.InvariantCulture);

    private static string? Text(Group group) => group.Success ? group.Value.Trim() : null;

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private static string[] On(string? clusters) => clusters is null ? [] : [$"--clusters={clusters}"];

    // Where Slurm's answer was lost, the job is on one of the clusters that were asked for.
    private string? ClustersOf(Batch batch) => batch.Job is { } job ? job.Cluster : Requested;

    private IEnumerable<QueuedTask> Queued(string? clusters, Dictionary<string, Batch> batches)
    {
        var names = string.Join(',', batches.Keys);
        var listing = Call(
            "squeue", [.. On(clusters), "--noheader", "--all", "--array", $"--name={names}", "--format=%j %K %T %r"]);
        return
            from line in QueueLine().Matches(listing)
            let batch = batches.GetValueOrDefault(line.Groups["name"].Value)
            where batch is not null
            select new QueuedTask(batch, Number(line.Groups["index"]), Text(line.Groups["reason"]));
    }
}
