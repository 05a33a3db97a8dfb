namespace BidLab.Markets.Files;

/// <summary>
/// What an input may hold. Each limit is well above real use, and stops a file from exhausting memory.
/// </summary>
internal static class Limits
{
    /// <summary>The size of a YAML or JSON file.</summary>
    public const long DocumentBytes = 16L << 20;

    /// <summary>The values in a YAML or JSON file, once its aliases are expanded.</summary>
    public const int DocumentValues = 500_000;

    public const long MatpowerBytes = 64L << 20;

    /// <summary>The size of a table, or of a workbook once it is unpacked.</summary>
    public const long TableBytes = 256L << 20;

    public const int TableRows = 10_000_000;

    /// <summary>As many as an Excel sheet has.</summary>
    public const int TableColumns = 16_384;

    public const int TableCells = 50_000_000;

    /// <summary>The length of one line of a table.</summary>
    public const int RowBytes = 1 << 20;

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

    /// <summary>The values in all the series of one case.</summary>
    public const int SeriesValues = 50_000_000;

    /// <summary>
    /// A case's periods times its units, loads, buses and lines, each of which has a result in every period. A year of
    /// quarter hours fits on a system of 14,000.
    /// </summary>
    public const int CaseSize = 500_000_000;

    /// <summary>The size of any power, price or cost. Beyond it, a solver's tolerances mean nothing.</summary>
    public const double Magnitude = 1e12;
}
