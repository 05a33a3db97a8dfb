using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BidLab.Markets.Files;

namespace BidLab.Training.Experiments;

/// <summary>The <c>slurm</c> block of an experiment. What is left out takes the cluster's default.</summary>
internal sealed record SlurmSettings : Settings
{
    [Description("The partition to submit to.")]
    public string? Partition { get; init; }

    [Description("The time limit of one task, as Slurm writes it: 30, 2:00:00 or 1-12. A task that runs out goes on.")]
    public string? Time { get; init; }

    [Description("The memory of one task, as Slurm writes it, such as 2G.")]
    public string? Memory { get; init; }

    [Description("The account to charge.")]
    public string? Account { get; init; }

    [Description("Further options for sbatch, such as [--qos=long].")]
    public IReadOnlyList<string> Options { get; init; } = [];

    [Description("The most tasks in one array, if that is to be fewer than the cluster allows.")]
    [Range(1, int.MaxValue)]
    public int? ArraySize { get; init; }

    [Description("The most tasks of one array that run at once.")]
    [Range(1, int.MaxValue)]
    public int? MaxRunning { get; init; }

    [Description("How many times a task that ends without reaching a new checkpoint is submitted again.")]
    [Range(0, 1000)]
    public int Retries { get; init; } = 3;

    [Description("The time between looks at the queue.")]
    [Range(0.01, 3600)]
    public double PollSeconds { get; init; } = 10;
}
