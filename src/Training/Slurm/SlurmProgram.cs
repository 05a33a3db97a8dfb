using System.ComponentModel;
using System.Diagnostics;
using BidLab.Markets;

namespace BidLab.Training.Slurm;

/// <summary>Runs sbatch, squeue, scancel and scontrol.</summary>
internal static class SlurmProgram
{
    public const string ClustersVariable = "SLURM_CLUSTERS";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    public static string Call(string program, IReadOnlyList<string> arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // These would filter the queue or point at another, so that live tasks looked lost or were not cancelled.
        var filters = start.Environment.Keys.Where(
            key => program != "sbatch" && (key == ClustersVariable || key.Split('_') is ["SQUEUE" or "SCANCEL", ..]));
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
