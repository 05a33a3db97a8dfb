using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BidLab.Environments.Features;
using BidLab.Environments.Stages;
using BidLab.Markets;
using BidLab.Markets.Cases;
using BidLab.Markets.Files;
using BidLab.Markets.Forecasts;
using BidLab.Markets.Grid;
using BidLab.Markets.Ledgers;
using BidLab.Markets.Metrics;
using BidLab.Markets.Rolling;
using BidLab.Markets.Settlement;

namespace BidLab.Environments.Rolling;

/// <summary>A day-ahead market, followed by real-time rounds that each look some intervals ahead.</summary>
internal sealed record RollingMarket : DailyMarket
{
    /// <summary>The prices and quantities that all the rounds of a horizon may hold: about 2 GB of them.</summary>
    private const double MostValues = 2.5e8;

    [Description("The number of intervals in a real-time round, its own included. 1 is myopic.")]
    [Range(1, Limits.Periods)]
    public int LookAhead { get; init; } = 4;

    [Description("More entries for the case's uncertainty.errors.")]
    public IReadOnlyList<ForecastSettings> Forecasts { get; init; } = [];

    [Description("The cost per MWh of output that cannot be backed down in time. By default, the value of lost load.")]
    [Range(0, Limits.Magnitude)]
    public double? SpillCost { get; init; }

    [Description("With drawn forecast errors, how many draws of each day an evaluation averages over.")]
    [Range(1, 10_000)]
    public int EvaluationDraws { get; init; } = 8;

    [Description("Repeats the final evaluation on other load curves, and under other forecast errors.")]
    public RobustnessSettings Robustness { get; init; } = new();

    internal override Catalog<SettlementRule> Rules => RollingRule.BuiltIn;

    internal override bool NeedsCase => true;

    internal override IReadOnlyList<Feature> Honours =>
    [
        .. Feature.Dispatch, Feature.ElasticLoads, Feature.BiddingLoads, Feature.DemandErrors, Feature.LoadErrors,
        Feature.UnitErrors, Feature.Persistence, Feature.KnownOutturns,
    ];

    public override Game CreateGame(GameSetup setup) => new RollingGame(this, setup);

    /// <summary>The market's clearing of a case, in horizons of at most some number of periods.</summary>
    internal RollingDispatch Dispatch(
        Case system, DcNetwork network, IReadOnlyList<SupplyCurve> offers, RollingRule rule, int horizon)
    {
        var window = Math.Min(rule.Window(LookAhead), horizon);
        var perInterval = system.Buses.Count + system.Lines.Count + system.Loads.Count + (3 * offers.Count) + 40;
        return (double)horizon * window * perInterval <= MostValues
            ? new RollingDispatch(system, network, offers, window, SpillCost ?? system.ValueOfLostLoad)
            : throw new InputException(
                Place,
                $"{horizon} rounds of {window} intervals are too many to hold. Take fewer days or look less far.");
    }

    private protected override ClearingResult ClearCase(Case system, Inputs inputs)
    {
        var network = new DcNetwork(system);
        return RollingClearing.Describe(AtTrueCosts(system, network, new LookAheadRule(), inputs), network.Islands);
    }

    internal override Ledger Settle(Case system, SettlementRule? rule, Inputs inputs) =>
        AtTrueCosts(system, new DcNetwork(system), (RollingRule)rule!, inputs).Ledger;

    // Drawn forecast errors are those of seed 0.
    private RollingSettlement AtTrueCosts(Case system, DcNetwork network, RollingRule rule, Inputs inputs)
    {
        var outlook = Uncertainty.Resolve(system, Forecasts, inputs).Draw(new Rng(0));
        SupplyCurve[] costs = [.. system.Generators.Select(unit => unit.Cost)];
        using var dispatch = Dispatch(system, network, costs, rule, system.Periods);
        return new RollingSettlement(dispatch.Clear(outlook), rule);
    }
}
