using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BidLab.Agents.Neural;

namespace BidLab.Agents.Dqn;

/// <summary>
/// Independent double DQN (van Hasselt et al. 2016), with a branch per action dimension (Tavakoli et al. 2018).
/// </summary>
internal sealed record DqnAlgorithm : OffPolicyAlgorithm
{
    public DqnAlgorithm()
    {
        LearningRate = 3e-3;
    }

    [Description("The grid points in each dimension of a continuous action. By default 61, "
        + "unless the game has its own.")]
    [Range(2, 1000)]
    public int? Levels { get; init; }

    [Description("The first probability of trying an action other than the best.")]
    [Range(0.0, 1.0, MinimumIsExclusive = true)]
    public double Exploration { get; init; } = 1;

    [Description("The last probability of trying another action, reached geometrically.")]
    [Range(0.0, 1.0, MinimumIsExclusive = true)]
    public double FinalExploration { get; init; } = 0.2;

    public override long DefaultSteps => 48_000;

    public override IAgentTeam CreateTeam(TeamSetup setup) => new DqnTeam(this, setup);
}
