using BidLab.Markets.Cases;
using BidLab.Markets.Clearing.Constraints;
using BidLab.Markets.Solvers;

namespace BidLab.Markets.Clearing.Reserve;

/// <summary>One period's energy and reserve in the base case: eqs. 2 to 5.</summary>
internal sealed class Procurement
{
    public Procurement(Model model, ReserveCase study, int period, IReadOnlyList<ReserveOffer> offers)
    {
        var system = study.Case;
        SupplyCurve[] energy = [.. offers.Select(offer => offer.Energy)];

        // Eqs. 2-3: balance and line limits.
        Dispatch = new DispatchPeriod(model, system, study.Network, energy);
        Dispatch.Set(system, period, energy);
        Output = [.. system.Generators.Select((_, g) => Dispatch.Output(g))];

        // Eq. 5: limits on reserve.
        Up = [.. offers.Select((offer, g) => model.AddVariable(0, study.LimitsMw[g].Up, offer.Up))];
        Down = [.. offers.Select((offer, g) => model.AddVariable(0, study.LimitsMw[g].Down, offer.Down))];

        // Eq. 4: min + down reserve <= output <= max - up reserve.
        foreach (var (g, unit) in system.Generators.Index().Where(unit => study.LimitsMw[unit.Index] != (0, 0)))
        {
            model.AddAtMost([Output[g], Up[g]], unit.UpperMw(period));
            model.AddAtLeast([Output[g], -Down[g]], unit.LowerMw(period));
        }
    }

    public DispatchPeriod Dispatch { get; }

    public Variable[] Output { get; }

    public Variable[] Up { get; }

    public Variable[] Down { get; }

    /// <summary>
    /// Eqs. 6-7: change in output + the last period's reserve &lt;= the ramp limit; or the change alone.
    /// </summary>
    public static void AddRamps(Model model, Case system, IReadOnlyList<Procurement> periods, bool sharedWithReserve)
    {
        var ramped = system.Generators.Index().Where(unit => unit.Item is { InService: true, HasRampLimit: true });
        foreach (var (g, unit) in ramped)
        {
            var plain = sharedWithReserve ? periods.Take(1) : periods;
            _ = new RampConstraints(model, unit, system.PeriodHours, [.. plain.Select(period => period.Output[g])]);
            foreach (var (before, now) in sharedWithReserve ? periods.Zip(periods.Skip(1)) : [])
            {
                var mostRiseMw = unit.RampUpMwPerHour * system.PeriodHours;
                var mostFallMw = unit.RampDownMwPerHour * system.PeriodHours;
                model.AddAtMost([now.Output[g], -before.Output[g], before.Up[g]], mostRiseMw);
                model.AddAtMost([before.Output[g], -now.Output[g], before.Down[g]], mostFallMw);
            }
        }
    }
}
