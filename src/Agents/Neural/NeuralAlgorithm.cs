using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace BidLab.Agents.Neural;

/// <summary>Where Torch computes.</summary>
internal enum NeuralDevice
{
    Cpu,
    Cuda,
    Mps,
}

/// <summary>The settings that all neural learners share.</summary>
internal abstract record NeuralAlgorithm : Algorithm
{
    [Description("The width of both hidden layers of the network that chooses actions.")]
    [Range(1, 1024)]
    public int HiddenUnits { get; init; } = 32;

    [Description("The first learning rate of the network that chooses actions. It falls linearly to zero.")]
    [Range(0.0, double.MaxValue, MinimumIsExclusive = true)]
    public double LearningRate { get; init; } = 1e-3;

    [Description("The steps in each gradient update.")]
    [Range(2, 8192)]
    public int BatchSize { get; init; } = 128;

    [Description("Where the networks are trained. Only the CPU has been tested.")]
    public NeuralDevice Device { get; init; } = NeuralDevice.Cpu;
}
