using BidLab.Markets.Cases;
using BidLab.Markets.Constraints;
using BidLab.Markets.Solvers;

namespace BidLab.Markets.Rolling;

/// <summary>
/// One period's outlets for power that cannot be backed down in time, at a cost. They are shut unless needed: an open
/// one would set the price whenever every unit falls just as fast as it can, though nothing is spilled.
/// </summary>
internal sealed class Spill
{
    private readonly Model _model;
    private readonly double _cost;
    private readonly (int Bus, Variable Mw)[] _outlets;

    public Spill(Model model, IEnumerable<int> buses, double cost)
    {
        (_model, _cost) = (model, cost);
        _outlets = [.. buses.Select(bus => (bus, model.AddVariable(0, 0, cost)))];
    }

    public IEnumerable<Injection> Injections => _outlets.Select(outlet => new Injection(outlet.Bus, -outlet.Mw));

    /// <summary>The buses at which output may be forced on the system.</summary>
    public static int[] Buses(Case system) =>
    [
        .. system.Generators
            .Where(unit => unit.InService && (unit.MinMw > 0 || double.IsFinite(unit.RampDownMwPerHour)))
            .Select(unit => unit.Bus)
            .Union(system.Loads
                .Where(load => Enumerable.Range(0, system.Periods).Any(t => load.FixedMw(t) < 0))
                .Select(load => load.Bus)),
    ];

    public void Open(bool isOpen)
    {
        foreach (var (_, mw) in _outlets)
        {
            _model.SetBounds(mw, 0, isOpen ? double.PositiveInfinity : 0);
        }
    }

    /// <summary>Whether some price is so far below zero that spilling would lower the cost.</summary>
    public bool WouldPay(Solution solution) =>
        Array.Exists(_outlets, outlet => solution.ReducedCost(outlet.Mw) < -1e-7 * (1 + _cost));

    public double Mw(Solution solution) => _outlets.Sum(outlet => solution[outlet.Mw]);
}
