using BidLab.Environments.Results;
using BidLab.Markets.Feeder;
using BidLab.Markets.Ledgers;
using BidLab.Markets.Metrics;

namespace BidLab.Environments.Feeder;

/// <summary>The money and the metrics of a plan, cleared and settled over all periods.</summary>
internal sealed class FeederMetrics
{
    private static readonly Metric TurbineCost = new("gas_turbine_cost", "Gas turbine cost", Metric.Money);
    private static readonly Metric InterruptibleCost = new("interruptible_cost", "Interruptions bought", Metric.Money);
    private static readonly Metric OutageCost = new("outage_cost", "Outage cost", Metric.Money);
    private static readonly Metric SharedLoadPayment = new("shared_load_payment", "Bill of shared loads", Metric.Money);
    private static readonly Metric Losses = new("losses_kwh", "Losses", "kWh");
    private static readonly Metric Curtailed = new("curtailed_kwh", "Curtailed", "kWh");
    private static readonly Metric PeakValley = new("peak_valley_kw", "Operator's peak-to-valley range", "kW");
    private static readonly Metric MinVoltage = new("min_voltage_pu", "Lowest voltage", "per unit");
    private static readonly Metric MaxVoltage = new("max_voltage_pu", "Highest voltage", "per unit");
    private static readonly Metric LineLoading = new("max_line_loading", "Greatest loading of a line", Metric.Share);

    private readonly FeederSystem _feeder;
    private readonly StandardMetrics _standard = new();
    private readonly List<NetworkOutcome> _network = [];

    // By period, what the operator sells to the shared loads.
    private readonly List<double> _operatorKw = [];
    private readonly double _curtailedKwh;

    public FeederMetrics(FeederPeriod clearing, FeederPlan plan, IReadOnlyList<double>? agreed = null)
    {
        _feeder = clearing.Feeder;
        var costs = new double[_feeder.Parties.Count];
        foreach (var cleared in plan.Run(clearing))
        {
            FeederLedger.Post(cleared, Ledger);
            _network.Add(cleared.Network);
            _operatorKw.Add(cleared.Markets.Sum(market => market.Traders[FeederSystem.Operator].SoldKw));
            _standard.AddProduction(cleared.ProductionCost);
            _curtailedKwh += Hours * cleared.Markets.Sum(market => market.Traders.Sum(trader => trader.CurtailedKw));
            _curtailedKwh += Hours * cleared.Network.RefusedKw;
            costs = [.. costs.Select((cost, party) => cost + cleared.TrueCost(party))];
        }

        for (var party = 1; agreed is not null && party < costs.Length; party++)
        {
            var (payer, payee) = (FeederLedger.Of(_feeder.Parties[0]), FeederLedger.Of(_feeder.Parties[party]));
            var due = agreed[party] - (Ledger.Balance(payee) - costs[party]);
            Ledger.PayLumpSum(_feeder.Case.Periods - 1, payer, payee, "transfer", due);
        }

        Profits = [.. _feeder.Parties.Zip(costs, (party, cost) => Ledger.Balance(FeederLedger.Of(party)) - cost)];

        // All demand has its worth, since what an interruption or an outage destroys is among the parties' costs.
        var servedMwh = Ledger.Entries.Where(entry => entry.Payer.Kind == AccountKind.Buyer).Sum(entry => entry.Mwh);
        var demandMw = Enumerable.Range(0, _feeder.Case.Periods)
            .Sum(period => _feeder.Case.Loads.Sum(load => Math.Max(0, load.FixedMw(period))));
        _standard.AddConsumption(servedMwh, 1000 * _feeder.OutagePrice * Hours * demandMw);
        _standard.AddShed(ShedKwh / 1000);
        foreach (var (account, balance) in Ledger.Balances)
        {
            // The grid sells at its cost. The network operator is a player, and so a seller too.
            _standard.AddBalance(account == FeederLedger.Upstream ? AccountKind.Seller : account.Kind, balance);
        }
    }

    public Ledger Ledger { get; } = new();

    /// <summary>By party, its balance in the ledger less its true cost.</summary>
    public IReadOnlyList<double> Profits { get; }

    private double Hours => _feeder.Case.PeriodHours;

    private double ShedKwh => Hours * _network.Sum(period => period.ShedKw);

    public IReadOnlyList<MetricValue> All() =>
    [
        .. Metric.Standard(_standard),
        SharedLoadPayment.Of(-Ledger.Balance(FeederLedger.SharedLoads)),
        TurbineCost.Of(Hours * _network.Sum(period => period.TurbineKw) * (_feeder.Settings.Turbine?.Cost ?? 0)),
        InterruptibleCost.Of(Ledger.Entries.Where(e => e.Product == FeederLedger.Interruption).Sum(e => e.Amount)),
        OutageCost.Of(ShedKwh * _feeder.OutagePrice),
        Losses.Of(Hours * _network.Sum(period => period.LossKw)),
        Curtailed.Of(_curtailedKwh),
        PeakValley.Of(_operatorKw.Max() - _operatorKw.Min()),
        MinVoltage.Of(_network.Min(period => period.LowestVoltagePu)),
        MaxVoltage.Of(_network.Max(period => period.HighestVoltagePu)),
        LineLoading.Of(_network.Max(period => period.LineLoading)),
    ];

    /// <summary>For a voltage or a loading, the worst of several plays in place of their mean.</summary>
    public static MetricValue Worst(MetricValue mean, IEnumerable<Evaluation> plays)
    {
        var values = plays.Select(play => play.ValueOf(mean.Metric.Key));
        return mean.Metric == MinVoltage ? MinVoltage.Of(values.Min())
            : mean.Metric == MaxVoltage || mean.Metric == LineLoading ? mean.Metric.Of(values.Max())
            : mean;
    }

    public static IEnumerable<string> Warnings(Evaluation result, FeederSettings settings)
    {
        var broken = NetworkCautions.Of(settings, result.ValueOf(MaxVoltage.Key), result.ValueOf(LineLoading.Key));
        return 1000 * result.ValueOf(Metric.ShedEnergy.Key) is > 0 and var shedKwh
            ? broken.Prepend($"The operator shed {shedKwh:G4} kWh of load to keep the feeder within its limits.")
            : broken;
    }
}
