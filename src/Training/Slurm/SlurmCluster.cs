using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using BidLab.Markets;
using BidLab.Markets.Files;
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

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    /// <summary>The array size that the output of <c>scontrol show config</c> allows.</summary>
    public static int ArrayLimitIn(string configuration) => ArrayLimit().Matches(configuration)
        .Select(match => Number(match.Groups[1]))
        .DefaultIfEmpty(1000)
        .Min();

    public int MaxArraySize() => ArrayLimitIn(Call("scontrol", ["show", "config"])) is > 0 and var limit
        ? limit
        : throw new ClusterException("this cluster has job arrays switched off. Use --executor local within a job.");

    public string Submit(Batch batch)
    {
        if (Path.GetFullPath(folder.Root).Contains('\\'))
        {
            throw new InputException(
                new Place(folder.Root), "Slurm cannot write logs to a path with a backslash. Choose another folder.");
        }

        Directory.CreateDirectory(Path.Combine(Batch.Home(folder), "logs"));
        AtomicFile.WriteText(Path.Combine(Batch.Home(folder), ScriptName), Script);
        return Call("sbatch", SubmitArguments(batch)).Trim().Split(';')[0];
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

    public IReadOnlyList<(string Batch, int Index)> Queued(IReadOnlyList<string> batches)
    {
        var names = string.Join(',', batches);
        var listing = Call("squeue", ["--noheader", "--all", "--array", $"--name={names}", "--format=%j %K"]);
        return [.. QueuedTask().Matches(listing).Select(match => (match.Groups[1].Value, Number(match.Groups[2])))];
    }

    public void Cancel(string batch) => Call("scancel", [$"--name={batch}"]);

    [GeneratedRegex(@"(?:MaxArraySize\s*=\s*|max_array_tasks=)(\d+)")]
    private static partial Regex ArrayLimit();

    [GeneratedRegex(@"^(\S+) (\d+)\s*$", RegexOptions.Multiline)]
    private static partial Regex QueuedTask();

    private static int Number(Group digits) => int.Parse(digits.Value, CultureInfo.InvariantCulture);

    private static string Call(string program, IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // These would filter the queue, so that live tasks looked lost.
        var filters = start.Environment.Keys.Where(key => key.StartsWith("SQUEUE_", StringComparison.Ordinal));
        foreach (var name in filters.ToList())
        {
            start.Environment.Remove(name);
        }

        using var process = Start(start);
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        if (!process.WaitForExit(Patience))
        {
            process.Kill();
            throw new ClusterException($"{program} gave no answer in {Patience.TotalMinutes} minutes.");
        }

        return process.ExitCode == 0
            ? output.Result
            : throw new ClusterException(
                $"{program} failed: {errors.Result.Trim().ReplaceLineEndings("; ").TrimEnd('.')}.");
    }

    private static Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception)
        {
            throw new InputException(
                default,
                $"Slurm's '{start.FileName}' is not on the PATH. Run this on a login node, or use --executor local.");
        }
    }
}
