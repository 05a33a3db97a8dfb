using BidLab.Environments.Results;
using BidLab.Markets.Blocks;
using BidLab.Markets.Cases;
using BidLab.Markets.Ledgers;
using BidLab.Markets.Metrics;
using MathNet.Numerics.Statistics;

namespace BidLab.Environments.Blocks;

/// <summary>The metrics of a settled case.</summary>
/// <param name="settled">The outcome and its payments.</param>
/// <param name="truth">The case at true costs.</param>
internal sealed class BlockMetrics(BlockSettlement settled, BlockCase truth)
{
    private static readonly Metric NetLoadStd = new("net_load_std", "Standard deviation of net load", "MW");
    private static readonly Metric RenewableShare = new("renewable_share", "Renewable share", Metric.Share);
    private static readonly Metric RegulationPrice = new("regulation_price", "Regulation price", "money/MW/h");
    private static readonly Metric RegulationCost = new("regulation_cost", "Regulation cost", Metric.Money);
    private static readonly Metric DeclaredWelfare = new(
        "declared_welfare", "Declared welfare of stage 1", Metric.Money);
    private static readonly Metric Paradoxical = new("paradoxically_rejected", "Paradoxically rejected", "blocks");
    private static readonly Metric Curtailed = new("curtailed_mwh", "Accepted blocks curtailed", "MWh");
    private static readonly Metric Shortfall = new(
        "shortfall_cost", "Cost of regulation and reserve shortfall", Metric.Money);

    public BlockSettlement Settled => settled;

    public StandardMetrics Standard => field ??= AddUp();

    private BlockOutcome Outcome => settled.Outcome;

    private Case System => truth.System;

    private IEnumerable<int> Periods => Enumerable.Range(0, System.Periods);

    private double ShortfallCost => System.PeriodHours * Outcome.Services.Sum(service => service.ShortfallCost(truth));

    private double RegulationCosts =>
        truth.Providers.Select((provider, p) => BlockCosts.Regulation(Outcome, p, provider)).Sum();

    private double CurtailedMwh => System.PeriodHours * settled.Orders.Sum(result => result.CurtailedMw);

    public MetricValue[] All()
    {
        var demandMwh = System.PeriodHours * Periods.Sum(DemandMw);
        var makeWhole = settled.Ledger.Entries
            .Where(entry => entry.Product == MakeWhole.Product && entry.Payer == Account.Operator);
        return
        [
            Metric.MeanPrice.Of(MetricMath.Ratio(PaidForEnergy(), Standard.ServedMwh)),
            .. Metric.Standard(Standard).Where(value => value.Metric != Metric.MeanPrice),
            NetLoadStd.Of(Periods.Select(t => DemandMw(t) - RenewableMw(t)).PopulationStandardDeviation()),
            RenewableShare.Of(MetricMath.Ratio(System.PeriodHours * Periods.Sum(RenewableMw), demandMwh)),
            RegulationPrice.Of(MeanRegulationPrice()),
            RegulationCost.Of(RegulationCosts),
            DeclaredWelfare.Of(BlockCosts.DeclaredWelfare(Outcome.Market, Outcome.Auction)),
            Metric.MakeWhole.Of(makeWhole.Sum(entry => entry.Amount)),
            Paradoxical.Of(settled.Orders.Count(result => result.Status == OrderStatus.ParadoxicallyRejected)),
            Curtailed.Of(CurtailedMwh),
            Shortfall.Of(ShortfallCost),
        ];
    }

    /// <summary>What was asked for and not delivered.</summary>
    public IEnumerable<string> Warnings()
    {
        var lacking = Outcome.Services.Where(one => one.ShortfallCost(truth) > 0).Select(one => one.Period).ToHashSet();
        if (lacking.Count > 0)
        {
            yield return $"Regulation or reserve falls short in {lacking.Count} of {System.Periods} periods, first in "
                + $"period {lacking.Min() + 1}, at a cost of {ShortfallCost:0.##}.";
        }

        if (Standard.ShedMwh > Award.NoticeableMw)
        {
            yield return $"{Standard.ShedMwh:0.###} MWh of load is shed.";
        }
    }

    public double DemandMw(int t) => truth.DemandMw(t, Outcome.Periods[t], Outcome.Deliveries);

    public double RenewableMw(int t) => truth.RenewableUnits.Sum(g => Outcome.Periods[t].DispatchMw[g]);

    // A trader's limit prices are its true costs or values. Consumers bear the risk of a shortfall.
    private StandardMetrics AddUp()
    {
        var standard = new StandardMetrics();
        foreach (var (t, cleared) in Outcome.Periods.Index())
        {
            standard.AddPeriod(System, t, cleared);
        }

        foreach (var (g, unit) in System.Generators.Index())
        {
            standard.AddCost(unit, BlockCosts.Commitment(Outcome, g));
        }

        var bought = settled.Orders.Where(result => result.Order.Side == OrderSide.Buy);
        var boughtMwh = System.PeriodHours * bought.Sum(result => result.Delivered.Mw.Sum());
        standard.AddConsumption(boughtMwh, Traded(OrderSide.Buy) - ShortfallCost);
        standard.AddProduction(Traded(OrderSide.Sell));
        standard.AddServiceCost(RegulationCosts);
        standard.AddLedger(settled.Ledger);
        return standard;
    }

    // Charges for regulation and reserve are left out, so that designs with and without them can be compared.
    private double PaidForEnergy() => settled.Ledger.Entries
        .Where(entry => entry.Product is BlockSettlement.Energy or MakeWhole.Product)
        .Sum(entry => entry.Payer.Kind == AccountKind.Buyer ? entry.Amount
            : entry.Payee.Kind == AccountKind.Buyer ? -entry.Amount
            : 0);

    // The total price, averaged over periods and directions by the capacity required.
    private double? MeanRegulationPrice() => MetricMath.Ratio(
        Outcome.Services.Zip(settled.Prices, (service, prices) => service.Capacity.RequiredMw * prices.Total).Sum(),
        Outcome.Services.Sum(service => service.Capacity.RequiredMw));

    private double Traded(OrderSide side) =>
        BlockCosts.AtLimitPrices(truth, Outcome.Deliveries, order => order.Unit is null && order.Side == side);
}
