using BidLab.Environments.Results;
using BidLab.Markets.Cases;
using BidLab.Markets.Commitment;
using BidLab.Markets.Contracts;
using BidLab.Markets.Grid;
using BidLab.Markets.Metrics;

namespace BidLab.Environments.Commitment;

/// <summary>The metrics of some equally likely days. Prices, flows and costs are those of real time.</summary>
internal sealed class CommitmentMetrics(DayAccounts accounts, DcNetwork network, IReadOnlyList<SettledDay> days)
{
    private static readonly Metric Rent = new("congestion_rent", "Congestion rent", Metric.Money);
    private static readonly Metric FullLines = new("full_line_hours", "Lines at their limit", "line-hours");
    private static readonly Metric Surplus = new("congestion_surplus", "Congestion surplus", Metric.Money);
    private static readonly Metric Imbalance = new("imbalance_fund", "Imbalance fund", Metric.Money);
    private static readonly Metric Starts = new("starts", "Starts", "count");
    private static readonly Metric Gap = new("mip_gap", "MIP gap", Metric.Share);
    private static readonly Metric DayAheadPrice = new("day_ahead_price", "Mean day-ahead price", Metric.Price);
    private static readonly Metric Declared = new("declared_share", "Day-ahead quantity over forecast", Metric.Share);
    private static readonly Metric Deviations = new("deviation_mwh", "Uninstructed deviations", "MWh");
    private static readonly Metric Penalties = new("penalties", "Penalties", Metric.Money);

    private readonly Case _case = accounts.Case;
    private readonly Schedule _schedule = days[0].Cleared.DayAhead;

    public IEnumerable<MetricValue> All(bool hasRealTime)
    {
        var payment = -Mean(day => accounts.Parties.With(Role.Buyer).Sum(day.Statements.Total));
        var cost = Mean(day => accounts.Parties.With(Role.Seller).Sum(unit => day.Costs[unit]));
        var bought = Mean(day => AtNodes(day.Cleared.RealTime, Role.Buyer));
        double? PerMwh(double money) => MetricMath.Ratio(money, Mean(day => Energy(day.Cleared.RealTime)));
        double Tidy(double money) => MetricMath.WithoutRounding(money, payment);

        yield return Metric.MeanPrice.Of(PerMwh(payment));
        yield return Metric.ConsumerPayment.Of(payment);
        yield return Metric.ProductionCost.Of(cost);
        yield return Metric.Welfare.Of(Mean(Value) - cost);
        yield return Metric.OperatorSurplus.Of(Tidy(Mean(day => day.Statements.Funds.Sum(fund => fund.Balance))));
        yield return Metric.MeanNodalPrice.Of(PerMwh(bought));
        yield return Rent.Of(Tidy(bought - Mean(day => AtNodes(day.Cleared.RealTime, Role.Seller))));
        yield return FullLines.Of(Mean(day => day.Cleared.RealTime.Sum(CountFullLines)) * _case.PeriodHours);
        yield return Surplus.Of(Tidy(Mean(day => day.Statements.Congestion.Total)));
        yield return Imbalance.Of(Tidy(Mean(day => day.Statements.Imbalance.Total)));
        yield return Metric.MakeWhole.Of(Mean(day => day.MakeWhole.Sum()));
        yield return Starts.Of(_schedule.Plan.Starts(_case));
        yield return Gap.Of(Math.Round(_schedule.Plan.Search.Gap, 8));
        if (_case.ValueOfLostLoad is not null)
        {
            yield return Metric.ShedEnergy.Of(
                Mean(day => day.Cleared.RealTime.Sum(period => period.ShedMw)) * _case.PeriodHours);
        }

        foreach (var metric in hasRealTime ? RealTimeMetrics() : [])
        {
            yield return metric;
        }
    }

    private IEnumerable<MetricValue> RealTimeMetrics()
    {
        var parties = accounts.Parties;
        var scheduledMwh = Energy(_schedule.Periods);
        yield return DayAheadPrice.Of(MetricMath.Ratio(AtNodes(_schedule.Periods, Role.Buyer), scheduledMwh));

        double Available(Case system) => parties.With(Role.Seller)
            .Where(unit => !parties.All[unit].IsDispatched)
            .Sum(unit => Enumerable.Range(0, system.Periods).Sum(system.Generators[unit].UpperMw));
        yield return Declared.Of(Available(_case) > 0 ? Available(_schedule.Declared) / Available(_case) : null);

        var scheduled = parties.Energy(_schedule.Periods);
        yield return Deviations.Of(Mean(day => parties.Energy(day.Cleared.RealTime)
            .Select(
                (metered, party) => parties.All[party].IsDispatched ? 0 : metered.Zip(scheduled[party], Distance).Sum())
            .Sum()));
        yield return Penalties.Of(
            Mean(day => parties.All.Select((_, party) => 0 - day.Statements.Total(party, Product.Penalty)).Sum()));
    }

    private static double Distance(double one, double other) => Math.Abs(one - other);

    private double Mean(Func<SettledDay, double> figure) => days.Average(figure);

    private double Energy(PeriodResult[] periods)
    {
        var mwh = accounts.Parties.Energy(periods);
        return accounts.Parties.With(Role.Buyer).Sum(buyer => mwh[buyer].Sum());
    }

    /// <summary>What one side's energy is worth at nodal prices.</summary>
    private double AtNodes(PeriodResult[] periods, Role role)
    {
        var (parties, mwh) = (accounts.Parties, accounts.Parties.Energy(periods));
        return parties.With(role).Sum(party =>
            periods.Select((period, t) => mwh[party][t] * period.Prices[parties.All[party].Node!.Value]).Sum());
    }

    private int CountFullLines(PeriodResult period)
    {
        var flows = CommittedDispatch.WithFlows(_case, network, period).FlowsMw;
        return network.LimitedLines.Count(line => Math.Abs(flows[line]) > _case.Lines[line].LimitMw - 1e-6);
    }

    // What the day's consumption is worth.
    private double Value(SettledDay day)
    {
        var value = -_case.Generators.Select((unit, g) => unit is { IsLoad: true, Store: null } ? day.Costs[g] : 0)
            .Sum();
        foreach (var (t, period) in day.Cleared.RealTime.Index())
        {
            var factor = day.Cleared.Outturn.Demand?[t].Factor ?? 1;
            foreach (var (load, mw) in _case.Loads.Zip(period.LoadMw))
            {
                value += _case.PeriodHours * mw * load.MeanValue(t, mw, _case.ValueOfLostLoad, factor);
            }
        }

        return value;
    }
}
