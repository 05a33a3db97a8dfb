using BidLab.Markets.Cases;
using BidLab.Markets.Solvers;

namespace BidLab.Markets.Constraints;

internal static class StorageConstraints
{
    /// <summary>
    /// For each store, charge(t) = charge(t - 1) - hours * (discharging / efficiency + charging * efficiency), between
    /// the floor and the capacity, and ending a run of periods where it began. Charging is a negative output.
    /// </summary>
    public static void Add(Model model, Case system, IReadOnlyList<DispatchPeriod> periods)
    {
        foreach (var (store, discharging, charging) in system.StoreSides)
        {
            var storage = store.Storage;
            var before = model.AddVariable(storage.EndCharge, storage.EndCharge);
            foreach (var (t, period) in periods.Index())
            {
                var charge = t < periods.Count - 1
                    ? model.AddVariable(storage.Floor, storage.Capacity)
                    : model.AddVariable(storage.EndCharge, storage.EndCharge);
                var drawn = system.PeriodHours / storage.Efficiency * period.Output(discharging);
                var stored = system.PeriodHours * storage.Efficiency * period.Output(charging);
                model.AddEquality([charge, -before, drawn, stored], 0);
                before = charge;
            }
        }
    }
}
