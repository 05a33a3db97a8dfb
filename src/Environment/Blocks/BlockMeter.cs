using BidLab.Environments.Results;
using BidLab.Markets.Blocks;
using BidLab.Markets.Cases;
using BidLab.Markets.Ledgers;
using MathNet.Numerics.Statistics;

namespace BidLab.Environments.Blocks;

/// <summary>The one definition of each of the blocks market's metrics.</summary>
/// <param name="settled">The outcome and its payments.</param>
/// <param name="truth">The case at true costs.</param>
internal sealed class BlockMeter(BlockSettlement settled, BlockCase truth)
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

    /// <summary>The true cost of the units, and the limit prices of what traders sell.</summary>
    public double ProductionCost => UnitCosts(areLoads: false) + Traded(OrderSide.Sell);

    private BlockOutcome Outcome => settled.Outcome;

    private Case System => truth.System;

    private IEnumerable<int> Periods => Enumerable.Range(0, System.Periods);

    private double ShortfallCost => System.PeriodHours * Outcome.Services.Sum(service => service.ShortfallCost(truth));

    private double ShedMwh => System.PeriodHours * Outcome.Periods.Sum(period => period.ShedMw);

    private double CurtailedMwh => System.PeriodHours * settled.Orders.Sum(result => result.CurtailedMw);

    public List<MetricValue> Metrics()
    {
        var ledger = settled.Ledger;
        var demandMwh = System.PeriodHours * Periods.Sum(DemandMw);
        var regulationCost = truth.Providers.Select((provider, p) => BlockCosts.Regulation(Outcome, p, provider)).Sum();
        var value = BlockCosts.LoadValue(System, Outcome.Periods) + Traded(OrderSide.Buy) - UnitCosts(areLoads: true);
        var (payment, surplus) = (-ledger.Balance(AccountKind.Buyer), ledger.Balance(AccountKind.Operator));
        var makeWhole = ledger.Entries
            .Where(entry => entry.Product == MakeWhole.Product && entry.Payer == Account.Operator);
        MetricValue[] shed = System.ValueOfLostLoad is null ? [] : [Metric.ShedEnergy.Of(ShedMwh)];
        return
        [
            Metric.MeanPrice.Of(MetricMath.Ratio(PaidForEnergy(), demandMwh)),
            Metric.ConsumerPayment.Of(payment),
            Metric.ProductionCost.Of(ProductionCost),
            Metric.Welfare.Of(value - ProductionCost - regulationCost - ShortfallCost),
            Metric.OperatorSurplus.Of(MetricMath.WithoutRounding(surplus, payment)),
            NetLoadStd.Of(Periods.Select(t => DemandMw(t) - RenewableMw(t)).PopulationStandardDeviation()),
            RenewableShare.Of(MetricMath.Ratio(System.PeriodHours * Periods.Sum(RenewableMw), demandMwh)),
            RegulationPrice.Of(MeanRegulationPrice()),
            RegulationCost.Of(regulationCost),
            DeclaredWelfare.Of(BlockCosts.DeclaredWelfare(Outcome.Market, Outcome.Auction)),
            Metric.MakeWhole.Of(makeWhole.Sum(entry => entry.Amount)),
            Paradoxical.Of(settled.Orders.Count(result => result.Status == OrderStatus.ParadoxicallyRejected)),
            Curtailed.Of(CurtailedMwh),
            Shortfall.Of(ShortfallCost),
            .. shed,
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

        if (ShedMwh > Award.NoticeableMw)
        {
            yield return $"{ShedMwh:0.###} MWh of load is shed.";
        }
    }

    public double DemandMw(int t) => truth.DemandMw(t, Outcome.Periods[t], Outcome.Deliveries);

    public double RenewableMw(int t) => truth.RenewableUnits.Sum(g => Outcome.Periods[t].DispatchMw[g]);

    public double UnitCosts(bool areLoads) => System.Generators.Index()
        .Where(unit => unit.Item.IsLoad == areLoads)
        .Sum(unit => BlockCosts.Production(Outcome, unit.Index));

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
