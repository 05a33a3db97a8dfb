using BidLab.Markets.Cases;
using BidLab.Markets.Constraints;

namespace BidLab.Markets.Commitment;

/// <summary>What a unit's on and off states cost, whatever its output.</summary>
internal static class CommitmentCost
{
    /// <summary>The no-load, start-up and shut-down costs of a run of periods from the unit's initial state.</summary>
    public static double Of(Generator unit, double periodHours, IReadOnlyList<bool> isOn)
    {
        var cost = 0.0;
        var wasOn = CommitmentConstraints.IsInitiallyOn(unit);
        foreach (var on in isOn)
        {
            cost += on ? unit.NoLoadCost * periodHours : 0;
            cost += on == wasOn ? 0 : on ? unit.StartupCost : unit.ShutdownCost;
            wasOn = on;
        }

        return unit.InService ? cost : 0;
    }
}
