using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BidLab.Environments.Features;
using BidLab.Environments.Offers;
using BidLab.Markets.Blocks;
using BidLab.Markets.Cases;
using BidLab.Markets.Files;
using BidLab.Markets.Grid;
using BidLab.Markets.Ledgers;
using BidLab.Markets.Metrics;
using BidLab.Markets.Settlement;

namespace BidLab.Environments.Blocks;

/// <summary>How the book's sustaining and flux blocks are read.</summary>
internal enum OrderForm
{
    /// <summary>As submitted.</summary>
    Blocks,

    /// <summary>A flux block is accepted or rejected in each period on its own.</summary>
    FluxPerPeriod,

    /// <summary>Any part of any period may be accepted.</summary>
    Hourly,
}

/// <summary>An auction of block orders, then energy and frequency regulation cleared on the network.</summary>
internal sealed record BlocksMarket : Market
{
    [Description("blocks: as submitted. flux-per-period: flux is decided in each period. hourly: all is divisible.")]
    public OrderForm Orders { get; init; }

    [Description("Whether regulation is bought with energy, after it, or not at all.")]
    public RegulationClearing Regulation { get; init; }

    [Description("Whether a regulation offer is divided by its performance index, or multiplied as the paper prints.")]
    public PerformanceWeighting Performance { get; init; }

    [Description("Whether mileage is paid the highest accepted mileage offer, or its marginal cost.")]
    public MileagePricing MileagePrice { get; init; }

    [Description("How many days stage 2 clears together. Each clearing starts from where the last one ended.")]
    [Range(1, 366)]
    public int DaysPerClearing { get; init; } = 1;

    [Description("The relative gap at which stage 2's search stops. By default 0.0005, or none in a small case.")]
    [Range(0.0, 0.5)]
    public double? MipGap { get; init; }

    [Description("The least and greatest regulation offers of players, as multiples of their true costs.")]
    [Range(0.0, 1000)]
    public IReadOnlyList<double> RegulationRange { get; init; } = [0, 3];

    internal override bool NeedsCase => true;

    internal override IReadOnlyList<Feature> Honours => [.. base.Honours, .. Feature.Switching, Feature.Orders];

    internal BlockRules Design => new()
    {
        Regulation = Regulation,
        Weighting = Performance,
        DaysPerClearing = DaysPerClearing,
        MipGap = MipGap,
    };

    public override Game CreateGame(GameSetup setup) => new BlocksGame(this, setup);

    internal override void Check(Case system, Inputs inputs) => Read(system, inputs);

    private protected override ClearingResult ClearCase(Case system, Inputs inputs)
    {
        var market = Read(system, inputs);
        return BlockClearingResult.Of(new BlockMetrics(Settle(market, new DcNetwork(system)), market));
    }

    internal override Ledger Settle(Case system, SettlementRule? rule, Inputs inputs) =>
        Settle(Read(system, inputs), new DcNetwork(system)).Ledger;

    internal ActionRange ReadRegulationRange() => ActionRange.Read(RegulationRange, Place, "market.regulation_range");

    /// <summary>The case at true costs, with its orders in this market's form.</summary>
    internal BlockCase Read(Case system, Inputs inputs)
    {
        // A bad range is refused also where nobody bids.
        _ = ReadRegulationRange();
        var market = (system.Section<BlockSettings>() ?? new()).ToCase(system, inputs);
        return Orders switch
        {
            OrderForm.Hourly => market.WithHourlyOrders(),
            OrderForm.FluxPerPeriod => market.WithFluxPerPeriod(),
            _ => market,
        };
    }

    /// <summary>Clears both stages and settles them.</summary>
    internal BlockSettlement Settle(BlockCase market, DcNetwork network) =>
        new(BlockClearing.Clear(market, network, Design), MileagePrice);
}
