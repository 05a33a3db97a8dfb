using System.Text.RegularExpressions;

namespace BidLab.Markets.Files.Tables;

/// <summary>Finds the row that names a table's columns, and compares names as people would.</summary>
internal static partial class Header
{
    /// <summary>How many rows are searched for the header.</summary>
    public const int SearchedRows = 60;

    /// <summary>A name without its case, spaces and punctuation: "Load (MW)" is the same as load_mw.</summary>
    public static string Fold(string name) =>
        string.Concat(TextFile.Plain(name).Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>The same without a unit or remark in brackets: "Load (MW)" is also load.</summary>
    public static string Stem(string name) => Fold(TextFile.Plain(name).Split('(', '[')[0]);

    /// <summary>Whether a row only gives the units of the columns, such as MW or [EUR/MWh].</summary>
    public static bool HoldsUnits(RawRow row) =>
        row.Width > 0 && row.Cells.All(cell => cell.Length == 0 || Unit().IsMatch(TextFile.Plain(cell)));

    /// <summary>
    /// The position of the header among the first rows: the one with the most expected names or, if none has any,
    /// the first that is as wide as most.
    /// </summary>
    public static int Find(List<RawRow> rows, string[] expected)
    {
        var usualWidth = rows.CountBy(row => row.Width).MaxBy(width => (width.Value, width.Key)).Key;
        var names = expected.Select(Fold).ToHashSet();
        int Matches(RawRow row) => row.Cells.Count(cell => names.Contains(Fold(cell)) || names.Contains(Stem(cell)));

        var firstWide = rows.FindIndex(row => row.Width >= usualWidth);
        var (position, best) = rows.Index().MaxBy(row => (Matches(row.Item), row.Item.Width >= usualWidth));
        var isTitle = best.Width == 1 && position < firstWide && !rows[firstWide].Cells.Any(NumberText.IsNumber);
        if (Matches(best) > 0 && !isTitle)
        {
            return position;
        }

        // In a table of one column, the header is what stands just above the numbers.
        return usualWidth == 1 ? Math.Max(0, rows.FindIndex(row => NumberText.IsNumber(row.Cells[0])) - 1) : firstWide;
    }

    [GeneratedRegex(@"^(\[[^0-9]*\]|\([^0-9]*\)|([^0-9]*/)?[kMG]Wh?|%|p\.?u\.?|UTC)$")]
    private static partial Regex Unit();
}
