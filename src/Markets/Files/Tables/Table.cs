using BidLab.Markets.Files.Times;

namespace BidLab.Markets.Files.Tables;

/// <summary>
/// The one reader of tables: CSV in any dialect, or an Excel sheet. Rows count from 0, below the header.
/// </summary>
internal sealed class Table
{
    private readonly List<int> _lines = [];

    private Table(TableSettings settings, Inputs inputs, Delimiter? delimiter, RawRow header)
    {
        Settings = settings;
        Inputs = inputs;
        Delimiter = delimiter;
        Place = new Place(settings.File.Resolved, header.Line);
        Columns = [.. header.Cells.Select((name, position) => new TableColumn(this, name, position))];
    }

    public TableSettings Settings { get; }

    public Inputs Inputs { get; }

    /// <summary>What separates the cells, or null in a workbook.</summary>
    public Delimiter? Delimiter { get; }

    public bool IsWorkbook => Delimiter is null;

    /// <summary>Where the header stands.</summary>
    public Place Place { get; }

    public IReadOnlyList<TableColumn> Columns { get; }

    public int RowCount => _lines.Count;

    /// <summary>
    /// Reads a table. The names of some of its columns help to tell the header from a title above it.
    /// </summary>
    public static Table Read(TableSettings settings, Inputs inputs, params string[] expectedColumns)
    {
        var file = new Place(settings.File.Resolved);
        var bytes = inputs.ReadBytes(settings.File, Limits.TableBytes);
        var text = Workbook.Is(bytes)
            ? null
            : new DelimitedText(TextFile.ToUtf8(bytes, file, inputs, settings.Encoding), settings);
        using var rows = (text?.Rows() ?? Workbook.Rows(bytes, settings, inputs))
            .SkipWhile(row => row.Line < settings.HeaderRow)
            .GetEnumerator();
        var first = Remaining(rows).Take(Header.SearchedRows).ToList();
        if (first.Count == 0)
        {
            throw new InputException(file, "the table is empty. Give it a header and rows.");
        }

        var position = settings.HeaderRow is null ? Header.Find(first, expectedColumns) : 0;
        var header = first[position];
        if (header.Width > Limits.TableColumns)
        {
            throw TooLarge(settings);
        }

        var table = new Table(settings, inputs, text?.Delimiter, header with { Cells = header.Cells[..header.Width] });
        table.Fill(first.Skip(position + 1).SkipWhile(Header.HoldsUnits).Concat(Remaining(rows)), header);
        return table;
    }

    public static InputException TooLarge(TableSettings settings) => new(
        new Place(settings.File.Resolved),
        $"the table has over {settings.MostRows} rows, {Limits.TableColumns} columns or {Limits.TableCells} cells. "
        + "Split it.");

    public Place PlaceOf(int row) => Place with { Line = _lines[row] };

    /// <summary>The column that has one of these names, whatever its case, spacing or unit in brackets.</summary>
    public TableColumn Column(params string[] names) => Find(names) ?? throw new InputException(
        Place, $"there is no column '{names[0]}'. {Spelling.Suggest(names[0], Columns.Select(column => column.Name))}");

    /// <summary>As <see cref="Column"/>, but null if there is none.</summary>
    public TableColumn? Find(params string[] names)
    {
        foreach (var form in new Func<string, string>[] { name => name, Header.Fold, Header.Stem })
        {
            foreach (var name in names)
            {
                var wanted = form == Header.Stem ? Header.Fold(name) : form(name);
                switch (Columns.Where(column => wanted.Length > 0 && form(column.Name) == wanted).ToList())
                {
                    case [var only]:
                        return only;
                    case [var one, var other, ..]:
                        throw new InputException(
                            Place, $"the columns '{one.Name}' and '{other.Name}' could both be '{name}'. Rename one.");
                }
            }
        }

        return null;
    }

    /// <summary>
    /// The interval that each row covers. In a table that holds several series, the keys are the columns that tell
    /// them apart, such as the party. Gaps and repeats are for the caller to judge.
    /// </summary>
    public RowTimes Times(params TableColumn[] keys) => RowTimes.Of(this, keys, usualStep: null)
        ?? throw new InputException(
            Place, "there is no column of times. Name it time, or date and hour, or set time_column.");

    /// <summary>A column of single moments, such as a contract's start. A bare date is its first midnight.</summary>
    public DateTimeOffset?[] Moments(TableColumn column, bool allowBlank = false) =>
        RowTimes.Moments(this, column, allowBlank);

    /// <summary>
    /// This table or, if it has a row per day and a column per interval instead of a column of values, the same
    /// with a row per interval. The new column of values takes the first of the names.
    /// </summary>
    public Table OneRowPerInterval(params string[] valueNames)
    {
        if (Find(valueNames) is not null || WideDays.Of(this, valueNames[0]) is not { } wide)
        {
            return this;
        }

        var table = new Table(Settings, Inputs, Delimiter, wide.Header);
        table.Fill(wide.Rows(), wide.Header);
        return table;
    }

    private static IEnumerable<RawRow> Remaining(IEnumerator<RawRow> rows)
    {
        while (rows.MoveNext())
        {
            yield return rows.Current;
        }
    }

    // A header that recurs, where files were joined, is skipped.
    private void Fill(IEnumerable<RawRow> rows, RawRow header)
    {
        var problems = new Problems();
        foreach (var row in rows.Where(row => !row.Cells.AsSpan().SequenceEqual(header.Cells)))
        {
            if (row.Width > header.Cells.Length)
            {
                problems.Add(
                    Place with { Line = row.Line },
                    $"row {row.Line} has {row.Width} cells, but the header has {header.Cells.Length}. "
                    + "Quote a cell that holds the delimiter, or set delimiter or header_row.");
            }

            if (problems.IsFull || (RowCount + 1L) * Columns.Count > Limits.TableCells)
            {
                problems.ThrowIfAny();
                throw TooLarge(Settings);
            }

            _lines.Add(row.Line);
            for (var position = 0; position < Columns.Count; position++)
            {
                Columns[position].Add(position < row.Cells.Length ? row.Cells[position] : "");
            }
        }

        problems.ThrowIfAny();
    }
}
