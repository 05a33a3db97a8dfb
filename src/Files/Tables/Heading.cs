using System.Text.RegularExpressions;
using BidLab.Markets.Files.Units;

namespace BidLab.Markets.Files.Tables;

/// <summary>All that stands above a table's first row of data: titles, the names of the columns, and units.</summary>
/// <param name="Names">The header.</param>
/// <param name="Rows">How many rows come before the data.</param>
internal sealed partial record Heading(RawRow Names, int Rows)
{
    /// <summary>The cells of the row of units, if there is one.</summary>
    public string[] Units { get; init; } = [];

    public IReadOnlyList<Unit> TitleUnits { get; init; } = [];

    /// <summary>False where the last name was not written by the user, and so says nothing of its unit.</summary>
    public bool NamesValues { get; init; } = true;

    /// <summary>Reads the top of a table, given its first rows and the position of the header among them.</summary>
    public static Heading At(List<RawRow> rows, int position)
    {
        var end = position + 1;
        while (end < rows.Count && HoldsUnits(rows[end], rows.Skip(end + 1)))
        {
            end++;
        }

        // The unit of a figure, as in "Capacity (kW): 500", is not that of the table.
        var titles = rows[..position]
            .Where(row => !HasNumber(row))
            .SelectMany(row => row.Cells.Where(cell => !Figure().IsMatch(cell)));
        return new Heading(rows[position], end)
        {
            Units = rows[(position + 1)..end].Select(row => row.Cells).FirstOrDefault(cells => cells.Any(IsUnit)) ?? [],
            TitleUnits = [.. titles.SelectMany(UnitText.InProse)],
        };
    }

    public static Heading Find(List<RawRow> rows, string[] expected)
    {
        var plain = At(rows, Header.Find(rows, expected));
        return Stacked(rows, plain) ?? plain;
    }

    // Names in several levels, as pandas writes them for OPSD, are joined: DE over load over actual is DE_load_actual.
    private static Heading? Stacked(List<RawRow> rows, Heading plain)
    {
        var data = rows.FindIndex(row => StampText.Parse(row.Cells[0]) is { Date: not null });
        if (data < 2 || (plain.Rows >= data && plain.Names.Width > 1))
        {
            return null;
        }

        var hasIndexRow = rows[data - 1].Width == 1;
        var levels = rows[..(hasIndexRow ? data - 1 : data)]
            .Where(row => Header.Fold(row[0]) is not ("source" or "web"))
            .Reverse()
            .TakeWhile(row => row.Width >= rows[data].Width && !HasNumber(row) && !row.Cells.Any(IsStamp))
            .Reverse()
            .ToList();
        var units = levels.FindAll(row => HoldsUnits(row, rows.Skip(data)));
        var named = levels.Except(units).ToList();
        if (named.Count < 2)
        {
            return null;
        }

        var names = Enumerable.Range(0, named.Max(row => row.Width))
            .Select(cell => string.Join('_', named.Select(row => row[cell]).Where(part => part.Length > 0)))
            .ToArray();
        names[0] = hasIndexRow ? rows[data - 1].Cells[0] : names[0];
        return new Heading(new RawRow(named[0].Line, names), data) { Units = units.Count > 0 ? units[0].Cells : [] };
    }

    // Either every cell is a unit or stands in for one, or the row has no data and a unit stands above a number.
    private static bool HoldsUnits(RawRow row, IEnumerable<RawRow> below)
    {
        if (HasNumber(row) || row.Cells.Any(IsStamp))
        {
            return false;
        }

        bool HeadsNumbers(int cell) => IsUnit(row[cell]) && below.Any(next => NumberText.IsNumber(next[cell]));

        var filled = row.Cells.Where(cell => !Dash().IsMatch(cell)).ToList();
        if (filled.Count == 0)
        {
            // Among rows of numbers alone, dashes are missing values. Where rows have a time or a name, they are not.
            return row.Width > 0 && below.Take(1).SelectMany(next => next.Cells)
                .Any(cell => !NumberText.IsNumber(cell) && !TableColumn.IsMissing(cell));
        }

        return filled.All(cell => Remark().IsMatch(PlainText.Of(cell)))
            || Enumerable.Range(0, row.Width).Any(HeadsNumbers);
    }

    private static bool IsUnit(string cell) => UnitText.Parse(cell) is not null;

    private static bool IsStamp(string cell) => StampText.Parse(cell) is not null;

    private static bool HasNumber(RawRow row) => row.Cells.Any(NumberText.IsNumber);

    [GeneratedRegex(@"[:=] *[0-9][0-9.,]*$")]
    private static partial Regex Figure();

    [GeneratedRegex("^[-–—/]*$")]
    private static partial Regex Dash();

    [GeneratedRegex(@"^(\[[^0-9]*\]|\([^0-9]*\)|([^0-9]*/)?[kMG]Wh?|%|p\.?u\.?|UTC)$")]
    private static partial Regex Remark();
}
