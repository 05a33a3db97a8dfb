using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace BidLab.Agents.Baselines;

/// <summary>Bidders that offer their true cost: the competitive outcome.</summary>
internal sealed record Truthful : Algorithm
{
    public override long DefaultSteps => 0;

    public override IAgentTeam CreateTeam(TeamSetup setup) => new MarkupTeam(setup, 1, Place);
}

/// <summary>Bidders that offer a fixed multiple of their true cost.</summary>
internal sealed record FixedMarkup : Algorithm
{
    [Description("The offer as a multiple of true cost: 1.2 is 20% above it.")]
    [Range(0.0, 1e6)]
    public double Markup { get; init; } = 1.2;

    public override long DefaultSteps => 0;

    public override IAgentTeam CreateTeam(TeamSetup setup) => new MarkupTeam(setup, Markup, Place);
}
