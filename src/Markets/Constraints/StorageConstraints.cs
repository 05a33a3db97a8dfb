using BidLab.Markets.Cases;
using BidLab.Markets.Solvers;

namespace BidLab.Markets.Constraints;

internal static class StorageConstraints
{
    /// <summary>
    /// charge(t) = charge(t - 1) - hours * (discharging / efficiency + charging * efficiency), between the floor and
    /// the capacity, ending where it began. Charging is a negative output. Returns the charge after each period.
    /// </summary>
    public static Variable[] Add(
        Model model, Storage store, double periodHours, IReadOnlyList<(Variable Discharging, Variable Charging)> powers)
    {
        var charges = new Variable[powers.Count];
        var before = model.AddVariable(store.EndCharge, store.EndCharge);
        foreach (var (t, (discharging, charging)) in powers.Index())
        {
            charges[t] = t < charges.Length - 1
                ? model.AddVariable(store.Floor, store.Capacity)
                : model.AddVariable(store.EndCharge, store.EndCharge);
            var drawn = periodHours / store.Efficiency * discharging;
            var stored = periodHours * store.Efficiency * charging;
            model.AddEquality([charges[t], -before, drawn, stored], 0);
            before = charges[t];
        }

        return charges;
    }
}
