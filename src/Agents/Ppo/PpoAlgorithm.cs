using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BidLab.Agents.Neural;
using BidLab.Markets.Files;

namespace BidLab.Agents.Ppo;

/// <summary>Independent PPO (Schulman et al. 2017).</summary>
internal sealed record PpoAlgorithm : NeuralAlgorithm
{
    [Description("The steps played between updates. By default 1/200 of training, from 16 to 2,048.")]
    [Range(2, 1_000_000)]
    public int? RolloutSteps { get; init; }

    [Description("The passes over each rollout.")]
    [Range(1, 100)]
    public int Epochs { get; init; } = 4;

    [Description("How far an action's probability ratio may move from 1 before it stops counting.")]
    [Range(0.0, 1.0, MinimumIsExclusive = true)]
    public double Clip { get; init; } = 0.2;

    [Description("The lambda of generalised advantage estimation.")]
    [Range(0.0, 1.0)]
    public double Lambda { get; init; } = 0.9;

    [Description("The first weight of the entropy of discrete choices. It falls linearly to zero.")]
    [Range(0.0, 10.0)]
    public double EntropyBonus { get; init; } = 0.05;

    [Description("The first learning rate of the value networks. It falls linearly to zero.")]
    [Range(0.0, double.MaxValue, MinimumIsExclusive = true)]
    public double CriticLearningRate { get; init; } = 3e-3;

    [Description("The first standard deviation of a continuous policy, where the action's range is 2 wide.")]
    [Range(0.0, 2.0, MinimumIsExclusive = true)]
    public double Noise { get; init; } = 0.5;

    [Description("The last standard deviation of a continuous policy, reached geometrically.")]
    [Range(0.0, 2.0, MinimumIsExclusive = true)]
    public double FinalNoise { get; init; } = 0.03;

    [Description("Whether discrete choices are judged as the distribution that was learned, or its likeliest one.")]
    [InOlderFolders("likeliest")]
    public FrozenAs Frozen { get; init; }

    public override long DefaultSteps => 48_000;

    public override IAgentTeam CreateTeam(TeamSetup setup) => new PpoTeam(this, setup);
}
