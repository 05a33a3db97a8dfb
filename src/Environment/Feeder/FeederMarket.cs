using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BidLab.Environments.Features;
using BidLab.Environments.Offers;
using BidLab.Markets;
using BidLab.Markets.Cases;
using BidLab.Markets.Feeder;
using BidLab.Markets.Files;
using BidLab.Markets.Ledgers;
using BidLab.Markets.Metrics;
using BidLab.Markets.Settlement;

namespace BidLab.Environments.Feeder;

/// <summary>The distribution market of Gao et al. (2025), on any radial network.</summary>
internal sealed record FeederMarket : Market
{
    [Description("Storage moves in whole steps of charge, and a period of full discharge is this many of them.")]
    [Range(2, 1000)]
    public int StorageSteps { get; init; } = 21;

    [Description("The hour of the first day whose bargaining rounds are reported.")]
    [Range(0.0, 24, MaximumIsExclusive = true)]
    public double RoundsHour { get; init; } = 14;

    internal override Catalog<SettlementRule> Rules => FeederRule.Catalog;

    internal override bool NeedsCase => true;

    internal override IReadOnlyList<Feature> Honours => [Feature.LostLoad, Feature.AcFlow, Feature.FeederAssets];

    // Its one generator stands for the substation, of which only the size and the first price count.
    internal override IReadOnlyList<Feature> LeavesOut =>
        [.. base.LeavesOut, .. Feature.Dispatch.Except([Feature.DispatchableLoads])];

    public override Game CreateGame(GameSetup setup)
    {
        if (setup.Offers with { Place = default } != new OfferSettings())
        {
            throw new InputException(
                setup.Offers.Place, "the feeder market takes its offer ranges from feeder.parties. Remove 'offers'.");
        }

        var feeder = FeederBuilder.Build(setup.Case, setup.Inputs);
        if (feeder.SharedBuses.Count == 0)
        {
            throw new InputException(
                feeder.Settings.Place,
                "nobody can compete on this feeder. Add feeder.parties and feeder.sites, as in the case baran-wu-day.");
        }

        return new FeederGame(this, feeder, ((FeederRule)setup.Rule!).Terms(feeder));
    }

    internal override void Check(Case system, Inputs inputs) => FeederBuilder.Build(system, inputs);

    private protected override ClearingResult ClearCase(Case system, Inputs inputs) =>
        FeederClearing.Clear(FeederBuilder.Build(system, inputs));

    internal override Ledger Settle(Case system, SettlementRule? rule, Inputs inputs)
    {
        using var game = (FeederGame)CreateGame(new GameSetup(system, new OfferSettings(), rule, inputs));
        return game.SettleTruthfully();
    }
}
