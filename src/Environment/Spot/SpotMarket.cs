using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BidLab.Environments.Features;
using BidLab.Environments.Stages;
using BidLab.Markets.Cases;
using BidLab.Markets.Files;
using BidLab.Markets.Forecasts;
using BidLab.Markets.Ledgers;
using BidLab.Markets.Metrics;
using BidLab.Markets.Settlement;
using BidLab.Markets.Settlement.Spot;
using BidLab.Markets.Spot;

namespace BidLab.Environments.Spot;

/// <summary>The ISO's spot market: supply functions cleared on a DC network, period by period.</summary>
internal sealed record SpotMarket : DailyMarket
{
    [Description("A short form of the case's uncertainty.errors: the deviation of an error in all demand.")]
    [Range(0.0, 0.3)]
    public double DemandNoise { get; init; }

    [Description("A case with fewer periods is repeated within an episode. Money is still given per pass.")]
    [Range(1, 100_000)]
    public int MinSteps { get; init; } = 24;

    [Description("Whether players see the last period's prices. Without them, nobody can punish.")]
    public bool ObservePrices { get; init; } = true;

    [Description("How many levels of the last mean price tabular learners tell apart.")]
    [Range(1, 1000)]
    public int PriceLevels { get; init; } = 1;

    internal override Catalog<SettlementRule> Rules => SpotRules.BuiltIn;

    internal override bool NeedsCase => true;

    internal override IReadOnlyList<Feature> Honours => [.. base.Honours, Feature.DemandErrors];

    internal override IReadOnlyList<Feature> LeavesOut => [.. base.LeavesOut, Feature.Persistence];

    public override Game CreateGame(GameSetup setup) =>
        SpotModel.LinksPeriods(setup.Case) ? new LinkedSpotGame(this, setup) : new SpotGame(this, setup);

    private protected override ClearingResult ClearCase(Case system, Inputs inputs)
    {
        UncertaintySettings.Of(system).NoticeUndrawn(inputs);
        return SpotClearing.Clear(system);
    }

    internal override Ledger Settle(Case system, SettlementRule? rule, Inputs inputs)
    {
        UncertaintySettings.Of(system).NoticeUndrawn(inputs);
        return SpotClearing.Settle(system, ((SpotRule)rule!).For(system));
    }

    /// <summary>The factor on all demand, which is drawn after offers are made.</summary>
    internal DemandNoise Noise(Case system, Inputs inputs)
    {
        var error = new ForecastErrorSettings { Deviation = DemandNoise, Persistence = 0 };
        ForecastSettings[] added = DemandNoise > 0 ? [new() { Error = error, Place = Place }] : [];
        var process = Uncertainty.Resolve(system, added, inputs).Demand?.Process ?? default;
        return new DemandNoise(process.Deviation, 1 + process.Bias);
    }
}
