using BidLab.Environments.Results;
using BidLab.Markets.Feeder;
using BidLab.Markets.Ledgers;

namespace BidLab.Environments.Feeder;

/// <summary>A plan, cleared and settled over all periods.</summary>
internal sealed class FeederOutcome
{
    private static readonly Metric TurbineCost = new("gas_turbine_cost", "Gas turbine cost", Metric.Money);
    private static readonly Metric InterruptibleCost = new("interruptible_cost", "Interruptions bought", Metric.Money);
    private static readonly Metric OutageCost = new("outage_cost", "Outage cost", Metric.Money);
    private static readonly Metric SharedLoadPayment = new("shared_load_payment", "Bill of shared loads", Metric.Money);
    private static readonly Metric Losses = new("losses_kwh", "Losses", "kWh");
    private static readonly Metric Curtailed = new("curtailed_kwh", "Curtailed", "kWh");
    private static readonly Metric PeakValley = new("peak_valley_kw", "Operator's peak-to-valley range", "kW");
    private static readonly Metric MinVoltage = new("min_voltage_pu", "Lowest voltage", "per unit");

    private readonly FeederSystem _feeder;
    private readonly List<NetworkOutcome> _network = [];

    // By period, what the operator sells to the shared loads.
    private readonly List<double> _operatorKw = [];
    private readonly double _productionCost;
    private readonly double _curtailedKwh;

    public FeederOutcome(FeederPeriod clearing, FeederPlan plan)
    {
        _feeder = clearing.Feeder;
        var costs = new double[_feeder.Parties.Count];
        foreach (var cleared in plan.Run(clearing))
        {
            FeederLedger.Post(cleared, Ledger);
            _network.Add(cleared.Network);
            _operatorKw.Add(cleared.Markets.Sum(market => market.Traders[FeederSystem.Operator].SoldKw));
            _productionCost += cleared.ProductionCost;
            _curtailedKwh += Hours * cleared.Markets.Sum(market => market.Traders.Sum(trader => trader.CurtailedKw));
            costs = [.. costs.Select((cost, party) => cost + cleared.TrueCost(party))];
        }

        Profits = [.. _feeder.Parties.Zip(costs, (party, cost) => Ledger.Balance(FeederLedger.Of(party)) - cost)];
    }

    public Ledger Ledger { get; } = new();

    /// <summary>By party, its balance in the ledger less its true cost.</summary>
    public IReadOnlyList<double> Profits { get; }

    private double Hours => _feeder.Case.PeriodHours;

    private double ShedKwh => Hours * _network.Sum(period => period.ShedKw);

    public IReadOnlyList<MetricValue> Metrics()
    {
        var payment = -Ledger.Balance(AccountKind.Buyer);
        var servedMwh = Ledger.Entries.Where(entry => entry.Payer.Kind == AccountKind.Buyer).Sum(entry => entry.Mwh);
        var demandKwh = Hours * _feeder.OtherLoadKw.Select((kw, period) => kw + _feeder.SharedLoadKw(period)).Sum();
        return
        [
            Metric.MeanPrice.Of(servedMwh > 0 ? payment / servedMwh : null),
            Metric.ConsumerPayment.Of(payment),
            Metric.ProductionCost.Of(_productionCost),
            Metric.Welfare.Of((_feeder.OutagePrice * demandKwh) - _productionCost),

            // The network operator is a player, so what it keeps is its profit.
            Metric.OperatorSurplus.Of(Ledger.Balance(Account.Operator)),
            SharedLoadPayment.Of(-Ledger.Balance(FeederLedger.SharedLoads)),
            TurbineCost.Of(Hours * _network.Sum(period => period.TurbineKw) * (_feeder.Settings.Turbine?.Cost ?? 0)),
            InterruptibleCost.Of(Ledger.Entries.Where(e => e.Product == FeederLedger.Interruption).Sum(e => e.Amount)),
            OutageCost.Of(ShedKwh * _feeder.OutagePrice),
            Losses.Of(Hours * _network.Sum(period => period.LossKw)),
            Curtailed.Of(_curtailedKwh),
            PeakValley.Of(_operatorKw.Max() - _operatorKw.Min()),
            MinVoltage.Of(_network.Min(period => period.LowestVoltagePu)),
        ];
    }

    public IReadOnlyList<string> Warnings() => ShedKwh > 0
        ? [$"The operator shed {ShedKwh:G4} kWh of load to keep the feeder within its limits."]
        : [];
}
