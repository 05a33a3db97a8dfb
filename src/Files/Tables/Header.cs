using BidLab.Markets.Files.Units;

namespace BidLab.Markets.Files.Tables;

/// <summary>Finds the row that names a table's columns, and compares names as people would.</summary>
internal static class Header
{
    /// <summary>How many rows are searched for the header.</summary>
    public const int SearchedRows = 60;

    /// <summary>The name of a column of values that needs no other.</summary>
    public const string UnnamedValues = "value";

    /// <summary>A name without its case, spaces and punctuation: "Load (MW)" is the same as load_mw.</summary>
    public static string Fold(string name) =>
        string.Concat(PlainText.Of(name).Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>The same without a unit or remark in brackets: "Load (MW)" is also load.</summary>
    public static string Stem(string name) => Fold(PlainText.Of(name).Split('(', '[')[0]);

    public static bool IsUnitLabel(string name) =>
        Fold(name) is "unit" or "units" or "uom" or "unitofmeasure" or "measureunit" or "einheit" or "单位";

    /// <summary>How many of some folded names a row holds. A name such as 1 counts once, however often.</summary>
    public static int Matches(RawRow row, HashSet<string> names) => row.Cells
        .Select(cell => Array.Find([Fold(cell), Stem(cell), Fold(UnitText.Split(cell).Label)], names.Contains))
        .OfType<string>()
        .Distinct()
        .Count();

    /// <summary>
    /// The position of the header among the first rows: the one with the most expected names or, if none has any,
    /// the first that is as wide as most.
    /// </summary>
    public static int Find(List<RawRow> rows, string[] expected)
    {
        // Notes may outnumber the rows of a short table, but seldom hold a number.
        var numeric = rows.FindAll(row => row.Cells.Any(NumberText.IsNumber));
        var usualWidth = (numeric.Count > 1 ? numeric : rows)
            .CountBy(row => row.Width).MaxBy(width => (width.Value, width.Key)).Key;
        var names = expected.Select(Fold).Where(name => name.Length > 0).ToHashSet();

        var firstWide = rows.FindIndex(row => row.Width >= usualWidth);

        // The header lies above the numbers, whatever the notes below them say.
        var above = numeric.Count > 1 ? rows.FindAll(row => row.Line <= numeric[^1].Line) : rows;
        var isUnnamedAbove = !above.Exists(row => Matches(row, names) > 0);
        var (position, best) = (isUnnamedAbove ? rows : above).Index()
            .MaxBy(row => (Matches(row.Item, names), row.Item.Width >= usualWidth));
        var isTitle = best.Width == 1 && position < firstWide && !rows[firstWide].Cells.Any(NumberText.IsNumber);
        if (Matches(best, names) > 0 && !isTitle)
        {
            return position;
        }

        // In a table of one column, the header is what stands just above the values, of which the first may be missing.
        var firstValue = rows.FindIndex(row => NumberText.IsNumber(row[0]) || TableColumn.IsMissing(row[0]));
        return usualWidth == 1 ? Math.Max(0, firstValue - 1) : firstWide;
    }
}
