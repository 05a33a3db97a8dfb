namespace BidLab.Markets.Metrics;

/// <summary>Keeps rounding error out of the metrics.</summary>
internal static class MetricMath
{
    /// <summary>An amount per unit of a volume; null if there is no volume.</summary>
    public static double? Ratio(double amount, double volume) => volume > 1e-9 ? amount / volume : null;

    /// <summary>A balance, or zero if it is no more than the rounding error of the payments that left it.</summary>
    public static double WithoutRounding(double balance, double payments) =>
        Math.Abs(balance) > 1e-9 * Math.Abs(payments) ? balance : 0;
}
