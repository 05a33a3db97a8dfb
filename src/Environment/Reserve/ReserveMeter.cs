using BidLab.Environments.Offers;
using BidLab.Environments.Results;
using BidLab.Environments.Stages;
using BidLab.Markets.Ledgers;
using BidLab.Markets.Reserve;

namespace BidLab.Environments.Reserve;

/// <summary>Clears the reserve market at some offers, and measures the result in expectation.</summary>
internal sealed class ReserveMeter
{
    private readonly ReserveCase _study;
    private readonly ReserveDesign _design;
    private readonly IReadOnlyList<ReserveOffer> _offers;
    private readonly ReservePeriod[] _periods;
    private readonly TwoStageSettlement _settlement;
    private readonly Ledger _ledger;

    public ReserveMeter(ReserveCase study, ReserveDesign design, IReadOnlyList<ReserveOffer> offers)
    {
        (_study, _design, _offers) = (study, design, offers);
        _periods = design.Clear(study, offers);
        _settlement = new TwoStageSettlement(study, design, offers);
        _ledger = _settlement.Expected(_periods);
    }

    public static Metric ExpectedCost { get; } = new("expected_cost", "Expected cost", Metric.Money);

    public static Metric Imbalance { get; } =
        new("expected_operator_imbalance", "Operator's imbalance after rent", Metric.Money);

    public static Metric LeastProfit { get; } = new("min_generator_profit", "Least generator profit", Metric.Money);

    public static Metric SampledCost { get; } = new("monte_carlo_cost", "Monte Carlo mean cost", Metric.Money);

    public static Metric SampledRevenue { get; } =
        new("monte_carlo_net_revenue", "Monte Carlo net revenue", Metric.Money);

    public static Metric SampledError { get; } = new("monte_carlo_standard_error", "Its standard error", Metric.Money);

    public MetricValue[] Metrics()
    {
        var (system, hours) = (_study.Case, _study.Case.PeriodHours);
        var cost = _study.ExpectedCost(_periods);
        var shedMwh = _study.ExpectedShedMwh(_periods);
        var wantedMwh = hours * _periods.Index().Sum(period =>
            period.Item.Energy.LoadMw.Sum()
            + _study.Scenarios.Sum(scenario => scenario.Probability * scenario.FluctuationMw[period.Index].Sum()));
        var payment = -_ledger.Balance(AccountKind.Buyer);
        double? Profit(string name, int g) =>
            _ledger.Balance(Account.Seller(name)) - _study.ExpectedCost(_periods, g);
        var profits = system.Generators.Index()
            .Where(unit => unit.Item is { InService: true, MaxMw: > 0 })
            .Select(unit => Profit(unit.Item.Name, unit.Index));
        double? Clean(double? money) => Math.Abs(money ?? 1) < 1e-10 * Math.Abs(cost) ? 0 : money;
        return
        [
            Metric.MeanPrice.Of(wantedMwh > shedMwh ? payment / (wantedMwh - shedMwh) : null),
            Metric.ConsumerPayment.Of(payment),
            Metric.ProductionCost.Of(cost - (_study.SheddingPrice * shedMwh)),
            Metric.Welfare.Of((_study.SheddingPrice * wantedMwh) - cost),
            Metric.OperatorSurplus.Of(Clean(_ledger.Balance(AccountKind.Operator))),
            ExpectedCost.Of(cost),
            Imbalance.Of(Clean(_ledger.Balance(Account.Operator))),
            LeastProfit.Of(Clean(profits.Min())),
            Metric.ShedEnergy.Of(shedMwh),
        ];
    }

    public Measurement InFull(IReadOnlyList<Firm> firms, int samples, long seed)
    {
        var system = _study.Case;
        var sampled = new MonteCarlo(_study, _periods, _settlement, samples, seed);
        var energy = _periods.Select(period => period.Energy).Index().ToList();
        var curves = _offers.Select(offer => offer.Energy).ToList();
        var design = new ResultTable("reserve-design", "model", "requirement");
        design.Add(_design.Requirement is null ? "scenario" : "traditional", _design.Requirement);
        return new Measurement(
        [
            .. Metrics(),
            SampledCost.Of(sampled.Cost.Mean),
            SampledRevenue.Of(sampled.NetRevenue.Mean),
            SampledError.Of(sampled.StandardError),
        ])
        {
            Tables =
            [
                design,
                Awards(),
                sampled.Progress,
                StandardTables.Prices(system, energy),
                StandardTables.Dispatch(system, energy, _ => curves),
                StandardTables.Offers(system, energy.MaxBy(period => period.Item.LoadMw.Sum()).Index, firms, curves),
                StandardTables.Accounts(_ledger.Balances),
                StandardTables.Entries(_ledger.Entries),
            ],
        };
    }

    private ResultTable Awards()
    {
        var table = new ResultTable("reserve", "period", "hour", "unit", "up_mw", "down_mw", "up_price", "down_price");
        foreach (var (t, cleared) in _periods.Index())
        {
            var providers = _study.Case.Generators.Index().Where(unit => _study.LimitsMw[unit.Index] != (0, 0));
            foreach (var (g, unit) in providers)
            {
                table.Add(
                    t + 1, _study.Case.HourOfDay(t), unit.Name,
                    cleared.UpMw[g], cleared.DownMw[g], cleared.UpPrices[g], cleared.DownPrices[g]);
            }
        }

        return table;
    }
}
