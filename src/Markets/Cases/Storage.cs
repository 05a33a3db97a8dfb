namespace BidLab.Markets.Cases;

/// <summary>
/// The physics of a store of energy, in any one unit of power and that unit times hours. Power is measured at the
/// terminals and is positive when discharging.
/// </summary>
/// <param name="Power">The most that it charges or discharges.</param>
/// <param name="Capacity">The most that it holds.</param>
/// <param name="Floor">The least that it holds.</param>
/// <param name="Efficiency">The share kept on the way in, and again on the way out.</param>
/// <param name="EndCharge">What it holds when a day starts, and must hold when the day ends.</param>
internal sealed record Storage(double Power, double Capacity, double Floor, double Efficiency, double EndCharge)
{
    /// <summary>The charges from which the end-of-day charge can still be reached in the time left.</summary>
    public (double Low, double High) ChargeRange(double hoursLeft) => (
        Math.Max(Floor, EndCharge - (hoursLeft * Power * Efficiency)),
        Math.Min(Capacity, EndCharge + (hoursLeft * Power / Efficiency)));

    /// <summary>The powers that break no limit now and force none to be broken later in the day.</summary>
    /// <param name="charge">What it holds at the start of the period.</param>
    /// <param name="periodsLeft">The periods of the day that remain, this one included.</param>
    /// <param name="periodHours">The length of a period.</param>
    public (double Low, double High) PowerRange(double charge, int periodsLeft, double periodHours)
    {
        var (lowest, highest) = ChargeRange((periodsLeft - 1) * periodHours);
        return (
            Math.Clamp(PowerToReach(charge, highest, periodHours), -Power, Power),
            Math.Clamp(PowerToReach(charge, lowest, periodHours), -Power, Power));
    }

    /// <summary>next = charge + efficiency * charged - discharged / efficiency.</summary>
    public double NextCharge(double charge, double power, double periodHours) =>
        charge - (periodHours * (power > 0 ? power / Efficiency : power * Efficiency));

    /// <summary>The power that takes one charge to another in a period, whatever the limits.</summary>
    public double PowerToReach(double charge, double next, double periodHours) =>
        (charge > next ? (charge - next) * Efficiency : (charge - next) / Efficiency) / periodHours;
}
