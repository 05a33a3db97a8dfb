namespace BidLab.Markets.Solvers.Warm;

/// <summary>Fingerprints of what binds.</summary>
internal static class Regimes
{
    /// <summary>A hash of two numbers that is the same in every process.</summary>
    public static long Join(long first, long second)
    {
        const ulong Odd = 0x9E3779B97F4A7C15;
        var mixed = (((ulong)first + 1) * Odd) + (ulong)second;
        mixed = (mixed ^ (mixed >> 32)) * Odd;
        return (long)(mixed ^ (mixed >> 29));
    }
}
