using BidLab.Markets;
using BidLab.Markets.Files;
using BidLab.Markets.Files.Tables;

namespace BidLab.Training.Import;

/// <summary>A table with a row per unit, named in its first column. It remembers which columns were read.</summary>
internal sealed class UnitTable
{
    private readonly Table _table;
    private readonly Dictionary<string, TableColumn?> _asked = [];
    private readonly Dictionary<TableColumn, double?[]> _numbers = [];

    private UnitTable(Table table)
    {
        _table = table;
        Rows = [.. table.Columns[0].Texts().Select((name, row) => new UnitRow(this, row, name, table.PlaceOf(row)))];
    }

    public IReadOnlyList<UnitRow> Rows { get; }

    /// <summary>Null if there is no such file.</summary>
    public static UnitTable? Read(string? path, Inputs inputs) =>
        File.Exists(path) ? new UnitTable(ReadTable(path, inputs)) : null;

    /// <summary>Both tools write with pandas: the header is the first row, and its first cell may be blank.</summary>
    public static Table ReadTable(string path, Inputs inputs)
    {
        var table = Table.Read(new TableSettings { File = new FilePath(path, default), HeaderRow = 1 }, inputs);
        return table.Columns.Count > 0 ? table : throw new InputException(table.Place, "the header is blank. Add one.");
    }

    public bool Has(string column) => Column(column) is not null;

    public string? Text(int row, string column) => Column(column)?[row] is { } text && !TableColumn.IsMissing(text)
        ? text
        : null;

    public double? Number(int row, string column)
    {
        if (Column(column) is not { } found)
        {
            return null;
        }

        if (!_numbers.TryGetValue(found, out var numbers))
        {
            _numbers[found] = numbers = found.OptionalNumbers();
        }

        return numbers[row];
    }

    /// <summary>
    /// Lists the columns that hold something and were never read, other than mere labels and results.
    /// </summary>
    public void NoteUnread(Conversion conversion, Func<string, bool> isHarmless)
    {
        var unread = _table.Columns.Skip(1).Except(_asked.Values.OfType<TableColumn>())
            .Where(column => !isHarmless(column.Name))
            .Where(column => column.Cells.Any(cell => !TableColumn.IsMissing(cell) && cell is not ("0" or "0.0")))
            .Select(column => column.Name)
            .ToList();
        if (unread.Count > 0)
        {
            conversion.Note(
                $"These columns of {Path.GetFileName(_table.Place.File)} are left out: {string.Join(", ", unread)}.");
        }
    }

    private TableColumn? Column(string name) =>
        _asked.TryGetValue(name, out var column) ? column : _asked[name] = _table.Find(name);
}

/// <summary>One unit of a <see cref="UnitTable"/>. A cell that is blank or absent is null.</summary>
internal sealed record UnitRow(UnitTable Table, int Row, string Name, Place Place)
{
    public double? this[string column] => Table.Number(Row, column);

    public string? Text(string column) => Table.Text(Row, column);

    public bool? Flag(string column) => Text(column)?.ToUpperInvariant() switch
    {
        null => null,
        "TRUE" or "1" or "1.0" => true,
        "FALSE" or "0" or "0.0" => false,
        _ => throw Fault($"has '{Text(column)}' for {column}. Write True or False."),
    };

    public double Required(string column) => this[column] ?? throw Fault($"has no {column}. Add it.");

    public InputException Fault(string message) => new(Place, $"{Name} {message}");
}
