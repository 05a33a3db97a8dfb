using BidLab.Markets.Solvers;

namespace BidLab.Markets.Clearing.Reserve;

/// <summary>
/// The baseline: energy and a fixed amount of reserve are bought without regard to where it will be needed. Each
/// scenario is then met as well as that reserve allows.
/// </summary>
internal static class TraditionalModel
{
    public static ReservePeriod[] Clear(ReserveCase study, ReserveDesign design, IReadOnlyList<ReserveOffer> offers)
    {
        using var model = new Model();
        var system = study.Case;
        var periods = Enumerable.Range(0, system.Periods)
            .Select(t => new Procurement(model, study, t, offers))
            .ToList();
        Procurement.AddRamps(model, system, periods, design.SharesRamps);
        var requirements = periods.Select((bought, t) =>
        {
            var requiredMw = design.Requirement.GetValueOrDefault() * system.Loads.Sum(load => load.FixedMw(t));
            var up = model.AddAtLeast([.. bought.Up], requiredMw);
            var down = model.AddAtLeast([.. bought.Down], requiredMw);
            return (Up: up, Down: down);
        }).ToList();

        var solution = model.Solve() ?? throw ReserveFaults.Explain(study, design);
        return [.. periods.Select((bought, t) => Price(study, t, bought, requirements[t], offers, solution))];
    }

    private static ReservePeriod Price(
        ReserveCase study,
        int period,
        Procurement bought,
        (Constraint Up, Constraint Down) requirement,
        IReadOnlyList<ReserveOffer> offers,
        Solution solution)
    {
        var energy = bought.Dispatch.Read(solution);
        var upMw = Array.ConvertAll(bought.Up, up => solution[up]);
        var downMw = Array.ConvertAll(bought.Down, down => solution[down]);
        var (upPrice, downPrice) = (solution.Dual(requirement.Up), solution.Dual(requirement.Down));
        var reserveCost = (upPrice * upMw.Sum()) + (downPrice * downMw.Sum());
        var totalMw = energy.LoadMw.Sum();
        return new ReservePeriod(
            energy,
            [.. study.Case.Loads.Select(load => energy.Prices[load.Bus])],
            upMw,
            downMw,
            Array.ConvertAll(upMw, _ => upPrice),
            Array.ConvertAll(downMw, _ => downPrice))
        {
            LoadCharges = Array.ConvertAll(energy.LoadMw, mw => totalMw > 0 ? reserveCost * mw / totalMw : 0),
            CongestionRent = bought.Dispatch.Network.Rent(solution),
            Recourse = RealTime(study, period, (energy.DispatchMw, upMw, downMw), offers),
        };
    }

    // The scenarios of a period are independent once the purchases are fixed, so one model solves them all.
    private static Recourse[] RealTime(
        ReserveCase study,
        int period,
        (double[] Output, double[] Up, double[] Down) mw,
        IReadOnlyList<ReserveOffer> offers)
    {
        using var model = new Model();
        Variable[] Fix(double[] values) => Array.ConvertAll(values, value => model.AddVariable(value, value));
        var bought = (Fix(mw.Output), Fix(mw.Up), Fix(mw.Down));
        var scenarios = study.Scenarios
            .Select(scenario => new RecourseVariables(model, study, scenario, period, bought, offers, maySpill: true))
            .ToList();
        var solution = model.SolveToAnyOptimum() ?? throw new SolveException(
            $"period {period + 1}: a scenario cannot be met even by shedding and spilling. Check its line limits, and "
            + "any fixed injection that an outage cuts off.");
        return [.. scenarios.Select(scenario => scenario.Read(solution))];
    }
}
