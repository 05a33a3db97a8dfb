using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BidLab.Markets.Cases;
using BidLab.Markets.Files;
using BidLab.Markets.Metrics;
using BidLab.Markets.Settlement;
using BidLab.Markets.Spot;

namespace BidLab.Environments.Spot;

/// <summary>The ISO's spot market: supply functions cleared on a DC network, period by period.</summary>
internal sealed record SpotMarket : Market
{
    [Description("The standard deviation of a random factor on all demand, drawn after offers are made.")]
    [Range(0.0, 0.3)]
    public double DemandNoise { get; init; }

    [Description("A case with fewer periods is repeated within an episode. Money is still given per pass.")]
    [Range(1, 100_000)]
    public int MinSteps { get; init; } = 24;

    [Description("In a case of several days, the share that is held out from training and used to evaluate.")]
    [Range(0.0, 0.9)]
    public double HeldOutShare { get; init; } = 0.2;

    [Description("The most days on which a case of several days is evaluated.")]
    [Range(1, 10_000)]
    public int EvaluationDays { get; init; } = 6;

    [Description("Whether players see the last period's prices. Without them, nobody can punish.")]
    public bool ObservePrices { get; init; } = true;

    [Description("How many levels of the last mean price tabular learners tell apart.")]
    [Range(1, 1000)]
    public int PriceLevels { get; init; } = 1;

    internal override Catalog<SettlementRule> Rules => SpotRules.BuiltIn;

    internal override bool NeedsCase => true;

    public override Game CreateGame(GameSetup setup)
    {
        var system = SpotStorage.AddUnits(setup.Case);
        return SpotModel.LinksPeriods(system) ? new LinkedSpotGame(this, system, setup) : new SpotGame(this, setup);
    }

    internal override ClearingResult Clear(Case system, Inputs inputs) => SpotClearing.Clear(system);
}
