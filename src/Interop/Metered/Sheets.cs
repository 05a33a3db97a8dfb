using BidLab.Markets;
using BidLab.Markets.Files;
using BidLab.Markets.Files.Tables;

namespace BidLab.Interop.Metered;

/// <summary>Opens a settlement's tables, and afterwards accounts for every column that was not read.</summary>
internal sealed class Sheets(SettleFile file, Inputs inputs)
{
    private readonly List<(Place Place, string Message, bool IsFault)> _unread = [];

    public SettleFile File => file;

    public Inputs Inputs => inputs;

    /// <summary>Opens a table and reads it. Only what is to be said of its other columns is kept.</summary>
    /// <param name="source">The table.</param>
    /// <param name="expected">Columns that mark its header. In a table of intervals, the last holds the values.</param>
    /// <param name="hasIntervals">Whether it has a row per interval, or per day.</param>
    /// <param name="read">Takes the columns that are needed.</param>
    public T Read<T>(TableSource source, string[] expected, bool hasIntervals, Func<Sheet, T> read)
    {
        var sheet = new Sheet(file, source, inputs, expected, hasIntervals);
        try
        {
            var result = read(sheet);
            Account(sheet, isWhole: true);
            return result;
        }
        catch (InputException)
        {
            Account(sheet, isWhole: false);
            throw;
        }
    }

    /// <summary>Refuses each unread column that looks like one that is missing, and gives notice of the rest.</summary>
    public void ReportUnread(Problems problems)
    {
        foreach (var (place, message, isFault) in _unread)
        {
            if (isFault)
            {
                problems.Add(place, message);
            }
            else
            {
                inputs.Notice(place, message);
            }
        }
    }

    private void Account(Sheet sheet, bool isWhole)
    {
        var ignored = file.IgnoreColumns.Select(Header.Fold).ToHashSet();
        var others = new List<string>();
        foreach (var column in sheet.Unread.Where(column => !ignored.Contains(Header.Fold(column.Name))))
        {
            if (ColumnNames.Resembled(file, column, sheet.Missing) is { } name)
            {
                _unread.Add((
                    column.Place,
                    $"the column '{column.Name}' is not read, but looks like '{name}'. If it is, add "
                    + $"columns: {{{name}: \"{column.Name}\"}}. If not, list it under ignore_columns.",
                    true));
            }
            else
            {
                others.Add(column.Name.Length > 0 ? $"'{column.Name}'" : $"column {column.Place.Column}");
            }
        }

        if (others.Count > 0 && isWhole)
        {
            _unread.Add((
                sheet.Table.Place, $"not read under this rule: {string.Join(", ", others)}. "
                    + "To read a column, name it under columns.",
                false));
        }
    }
}
