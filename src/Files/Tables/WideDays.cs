using System.Text.RegularExpressions;

namespace BidLab.Markets.Files.Tables;

/// <summary>
/// A table with a row per day and a column per interval, headed 00:15 to 24:00, 1 to 96 or H1 to H24.
/// </summary>
internal sealed partial class WideDays
{
    public const int FewestIntervals = 23;

    private readonly Table _table;
    private readonly List<TableColumn> _others;
    private readonly List<(TableColumn Column, string Label)> _intervals;

    private WideDays(Table table, List<(TableColumn Column, string Label)> intervals, string timeName, string valueName)
    {
        _table = table;
        _intervals = intervals;
        _others = [.. table.Columns.Except(intervals.Select(interval => interval.Column))];

        // Beside the new column of times, one that is called time can only hold the date.
        var names = _others.Select(column => TimeColumns.IsNamedAsStamp(column) ? "date" : column.Name);
        var units = _others.Select(column => column.UnitBelow?.Text ?? "");
        var valueUnit = intervals[0].Column.UnitBelow?.Text ?? "";
        Heading = new Heading(new RawRow(table.Place.Line, [.. names, timeName, valueName]), Rows: 0)
        {
            Units = [.. units, "", valueUnit],
            TitleUnits = table.TitleUnits,
            NamesValues = false,
        };
    }

    public Heading Heading { get; }

    public static WideDays? Of(Table table, string valueName)
    {
        var clocks = table.Columns.Where(column => StampText.IsClock(column.Name)).Select(c => (c, c.Name)).ToList();
        if (clocks.Count >= FewestIntervals)
        {
            return new WideDays(table, clocks, "time", valueName);
        }

        var numbered = table.Columns
            .Select(column => (column, Numbered().Match(Header.Fold(column.Name)).Groups[1].Value))
            .Where(interval => interval.Value.Length > 0)
            .ToList();
        return numbered.Count >= FewestIntervals ? new WideDays(table, numbered, "period", valueName) : null;
    }

    public IEnumerable<RawRow> Rows()
    {
        for (var row = 0; row < _table.RowCount; row++)
        {
            var others = _others.Select(column => column[row]).ToArray();
            foreach (var (column, label) in IntervalsOn(row))
            {
                yield return new RawRow(_table.PlaceOf(row).Line, [.. others, label, column[row]]);
            }
        }
    }

    [GeneratedRegex("^(?:h|he|hour|p|period|t|v|第|时段)?([0-9]{1,3})(?:时|点|时段)?$")]
    private static partial Regex Numbered();

    // A day shorter than the table is wide leaves blank its last cells, or the hour that clocks skip. Any other blank
    // is a missing value; so is that hour on another day, where it shows as a gap.
    private List<(TableColumn Column, string Label)> IntervalsOn(int row)
    {
        var filled = _intervals.FindAll(interval => interval.Column[row].Length > 0);
        var perHour = Math.Max(1, _intervals.Count / 24);
        var isShortDay = filled.Count == 23 * perHour && _table.Settings.TimeZone is not null;
        return isShortDay || filled.Count == 24 * perHour ? filled : _intervals;
    }
}
