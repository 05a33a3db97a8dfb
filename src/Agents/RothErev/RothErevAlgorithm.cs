using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BidLab.Agents.Tabular;
using BidLab.Markets;

namespace BidLab.Agents.RothErev;

/// <summary>The variant of Roth-Erev learning that the AMES test bed uses (Sun and Tesfatsion 2007).</summary>
internal sealed record RothErevAlgorithm : MixingAlgorithm
{
    [Description("The share of every propensity forgotten at a step. By default, 1 over the number of actions.")]
    [Range(0.0, 1.0)]
    public double? Recency { get; init; }

    [Description("The share of reinforcement that goes to the actions not chosen. By default, 1 less recency.")]
    [Range(0.0, 1.0)]
    public double? Experimentation { get; init; }

    [Description("Where propensities start, in money. By default, the largest profit in a spell of random play.")]
    public double? InitialPropensity { get; init; }

    [Description("The temperature of the choice rule, in money. By default, 1% of the initial propensity.")]
    [Range(0.0, double.MaxValue, MinimumIsExclusive = true)]
    public double? Cooling { get; init; }

    public override long DefaultSteps => 120_000;

    public override IAgentTeam CreateTeam(TeamSetup setup) => Discount > 0
        ? throw new InputException(Place, "roth-erev looks at one step's profit only. Remove agents.discount.")
        : new RothErevTeam(this, setup);

    /// <summary>The recency and experimentation of a player with some number of actions.</summary>
    public (double Recency, double Experimentation) RatesFor(int actions)
    {
        var recency = Recency ?? 1.0 / actions;
        var experimentation = Experimentation ?? 1 - recency;
        if (actions > 1 && experimentation / (actions - 1) > recency + 1e-12)
        {
            throw new InputException(
                Place,
                $"with {actions} actions, the propensities of those not chosen would grow without end. Keep "
                + $"agents.experimentation at or below {actions - 1} times agents.recency.");
        }

        return (recency, experimentation);
    }
}
