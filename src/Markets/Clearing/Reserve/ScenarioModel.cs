using System.Numerics.Tensors;
using BidLab.Markets.Clearing.Constraints;
using BidLab.Markets.Solvers;

namespace BidLab.Markets.Clearing.Reserve;

/// <summary>
/// Model VI of Shi et al.: energy and reserve at the least expected cost over the base case and all scenarios.
/// </summary>
internal static class ScenarioModel
{
    public static ReservePeriod[] Clear(ReserveCase study, ReserveDesign design, IReadOnlyList<ReserveOffer> offers)
    {
        using var model = new Model();
        var periods = Enumerable.Range(0, study.Case.Periods)
            .Select(t => new Procurement(model, study, t, offers))
            .ToList();
        Procurement.AddRamps(model, study.Case, periods, design.SharesRamps);
        RecourseVariables[] AddRecourse(Procurement bought, int t) =>
        [
            .. study.Scenarios.Select(scenario => new RecourseVariables(
                model, study, scenario, t, (bought.Output, bought.Up, bought.Down), offers, design.MaySpill)),
        ];
        var recourse = periods.Select(AddRecourse).ToList();

        var solution = model.Solve() ?? throw ReserveFaults.Explain(study, design);
        return [.. periods.Select((bought, t) => Price(study, t, bought, recourse[t], solution))];
    }

    private static ReservePeriod Price(
        ReserveCase study, int period, Procurement bought, RecourseVariables[] scenarios, Solution solution)
    {
        var (loads, units) = (study.Case.Loads, Enumerable.Range(0, bought.Output.Length).ToList());
        var energy = bought.Dispatch.Read(solution);
        var loadPrices = loads.Select(load => energy.Prices[load.Bus]).ToArray();
        var charges = new double[loads.Count];
        foreach (var (scenario, variables) in study.Scenarios.Zip(scenarios))
        {
            // Eq. 13: a bus's price is the sum of its prices in the base case and in every scenario.
            var prices = variables.Network.Prices(solution);
            TensorPrimitives.Add(energy.Prices, prices, energy.Prices);
            foreach (var (d, load) in loads.Index())
            {
                // Eqs. 14 and 17: a load that is shed whole is not charged for the price above that of shedding.
                var price = prices[load.Bus] - variables.ShedLimitValue(solution, d);
                loadPrices[d] += price;
                charges[d] += price * scenario.FluctuationMw[period][d];
            }
        }

        var savedByCeiling = ReserveCeiling.Apply(study, energy, scenarios, solution);
        return new ReservePeriod(
            energy,
            loadPrices,
            Array.ConvertAll(bought.Up, up => solution[up]),
            Array.ConvertAll(bought.Down, down => solution[down]),
            UpPrices: [.. units.Select(g => scenarios.Sum(scenario => scenario.UpValue(solution, g)))],
            DownPrices: [.. units.Select(g => scenarios.Sum(scenario => scenario.DownValue(solution, g)))])
        {
            LoadCharges = charges,
            CongestionRent = savedByCeiling + scenarios.Select(scenario => scenario.Network)
                .Append<NetworkConstraints>(bought.Dispatch.Network)
                .Sum(network => network.Rent(solution)),
            Recourse = Array.ConvertAll(scenarios, scenario => scenario.Read(solution)),
        };
    }
}
