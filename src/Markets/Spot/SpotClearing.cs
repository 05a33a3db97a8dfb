using BidLab.Markets.Cases;
using BidLab.Markets.Clearing.Spot;
using BidLab.Markets.Constraints;
using BidLab.Markets.Grid;
using BidLab.Markets.Metrics;

namespace BidLab.Markets.Spot;

/// <summary>Clears a whole case once, at true costs.</summary>
internal static class SpotClearing
{
    public static ClearingResult Clear(Case system)
    {
        var network = new DcNetwork(system);
        var periods = SpotModel.LinksPeriods(system) ? ClearJointly(system, network) : ClearInTurn(system, network);
        return new ClearingResult(periods.Sum(period => ProductionCost(system, period.DispatchMw)), periods);
    }

    /// <summary>The true cost of one period's dispatch, with every unit in service on.</summary>
    public static double ProductionCost(Case system, double[] dispatchMw) =>
        system.PeriodHours * system.Units.Select((unit, g) => unit.HourlyCost(dispatchMw[g])).Sum();

    private static PeriodResult[] ClearJointly(Case system, DcNetwork network)
    {
        using var model = new SpotModel(system, network);
        return model.TryClear() ?? throw Shortage.Explain(system, network);
    }

    private static PeriodResult[] ClearInTurn(Case system, DcNetwork network)
    {
        var kernel = new SpotKernel(system, network, [.. system.Units.Select(unit => unit.Cost)]);
        var outcomes = Enumerable.Range(0, system.Periods).Select(t => kernel.Clear(t, Demand.AsInCase));
        return [.. outcomes.Select(outcome => Record(system, network, outcome))];
    }

    private static PeriodResult Record(Case system, DcNetwork network, SpotOutcome outcome)
    {
        var injections = new double[network.Buses];
        foreach (var (g, unit) in system.Units.Index())
        {
            injections[unit.Bus] += outcome.DispatchMw[g];
        }

        foreach (var (d, load) in system.Loads.Index())
        {
            injections[load.Bus] -= outcome.LoadMw[d];
        }

        var flowsMw = network.Flows(injections);
        return new PeriodResult([.. outcome.BusPrices], [.. outcome.DispatchMw], [.. outcome.LoadMw], flowsMw)
        {
            ShedMw = outcome.ShedMw,
        };
    }
}
