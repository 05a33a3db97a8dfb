using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BidLab.Markets.Files;

namespace BidLab.Agents.Neural;

/// <summary>The settings of a neural learner that replays its recent steps.</summary>
internal abstract record OffPolicyAlgorithm : NeuralAlgorithm
{
    [Description("How many of the latest steps are replayed. By default it follows the length of training.")]
    [Range(1, 1_000_000)]
    public int? ReplaySteps { get; init; }

    [Description("The steps of random play before learning starts. By default it follows the length of training.")]
    [Range(0, int.MaxValue)]
    public int? WarmUpSteps { get; init; }

    [Description("The steps between gradient updates; 0.5 makes two a step. By default, fewer in short training.")]
    [Range(0.01, 1e6)]
    public double? StepsPerUpdate { get; init; }

    [Description("The share of the way that target networks move in each update. They are not used at discount 0.")]
    [Range(0.0, 1.0, MinimumIsExclusive = true)]
    public double TargetRate { get; init; } = 0.05;

    [Description("The tiles that cover the range of each observed number, so that offers can jump with it.")]
    [Range(0, 256)]
    [InOlderFolders("0")]
    public int? ObservationTiles { get; init; }
}
