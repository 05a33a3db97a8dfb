namespace BidLab.Markets.Blocks;

/// <summary>
/// A unit that is a pool of flexible loads. It releases limited energy within a daily window, and can regulate at
/// any time by consuming less or more.
/// </summary>
internal sealed record Aggregator(int Unit, double MaxMwhPerDay, double FromHour, double ToHour)
{
    /// <summary>The share of a period that lies in the window, which may run past midnight.</summary>
    public double OpenShare(double startHour, double periodHours)
    {
        var toHour = ToHour > FromHour ? ToHour : ToHour + 24;
        double Overlap(double shift) =>
            Math.Max(0, Math.Min(startHour + periodHours, toHour + shift) - Math.Max(startHour, FromHour + shift));

        return Math.Min(1, (Overlap(-24) + Overlap(0) + Overlap(24)) / periodHours);
    }
}
