namespace BidLab.Markets.Files;

/// <summary>What an input may hold. Each limit is well above real use, and stops a file from exhausting memory.</summary>
internal static class Limits
{
    /// <summary>The size of a table or a MATPOWER file.</summary>
    public const long FileBytes = 256L << 20;

    /// <summary>How deep lists, blocks and brackets nest.</summary>
    public const int Depth = 32;

    /// <summary>How many cases may stand on one another through <c>base</c>.</summary>
    public const int Bases = 16;

    public const int Buses = 100_000;

    /// <summary>The rows of one matrix of a MATPOWER file.</summary>
    public const int MatpowerRows = 200_000;

    /// <summary>The numbers that a MATPOWER file holds or computes.</summary>
    public const int MatpowerNumbers = 8_000_000;

    /// <summary>Over nine years of five-minute periods.</summary>
    public const int Periods = 1_000_000;

    /// <summary>The size of any power, price or cost. Beyond it, a solver's tolerances mean nothing.</summary>
    public const double Magnitude = 1e12;
}
