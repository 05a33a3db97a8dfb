using BidLab.Markets.Solvers;

namespace BidLab.Markets.Blocks;

/// <summary>Regulation and reserve over a window, within the dispatch or after it.</summary>
internal sealed class ServiceModel(
    BlockCase market, AuctionResult auction, Window window, PerformanceWeighting weighting)
{
    /// <summary>Adds each period's constraints, upwards and then downwards.</summary>
    public ServiceConstraints[] Add(Model model, UnitState[][] units, bool withRegulation)
    {
        var services = new List<ServiceConstraints>();
        foreach (var (t, states) in window.Periods.Zip(units))
        {
            var demandMw = market.DemandMw(t, auction.Periods[t], auction.Awards);
            foreach (var direction in Enum.GetValues<Direction>())
            {
                var service = new ServiceConstraints(model, market, t, direction);
                if (withRegulation && market.RegulationShare > 0)
                {
                    service.AddRegulation(demandMw, weighting, states);
                }

                service.AddReserve(demandMw);
                service.AddHeadroom(states);
                services.Add(service);
            }
        }

        return [.. services];
    }

    /// <summary>
    /// Buys regulation, and shares out the reserve again, in the room that an energy schedule leaves.
    /// </summary>
    public (ServiceResult[] Services, double HourlyCost) ClearAfter(Solution energy, UnitState[][] units)
    {
        using var model = new Model();
        var held = window.Periods
            .Zip(units, (t, states) => states.Select((state, g) => Hold(model, energy, state, g, t)).ToArray());
        var services = Add(model, [.. held], withRegulation: true);
        var solution = model.Solve() ?? throw new InvalidOperationException("A shortfall is always feasible.");
        return (Array.ConvertAll(services, service => service.Read(solution)), solution.Objective);
    }

    private UnitState Hold(Model model, Solution energy, UnitState state, int g, int t)
    {
        var (unit, on) = (market.System.Units[g], Math.Round(energy[state.On]));
        var outputMw = Math.Clamp(energy[state.Output], on * unit.LowerMw(t), on * unit.UpperMw(t));
        var firmMw = Math.Min(outputMw, energy.Value([.. state.Firm]));
        return new UnitState(
            model.AddVariable(outputMw, outputMw),
            model.AddVariable(on, on),
            firmMw > 0 ? [model.AddVariable(firmMw, firmMw)] : []);
    }
}
