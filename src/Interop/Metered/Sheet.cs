using BidLab.Markets;
using BidLab.Markets.Files;
using BidLab.Markets.Files.Tables;
using BidLab.Markets.Files.Units;

namespace BidLab.Interop.Metered;

/// <summary>One of a settlement's tables, whose columns may go by the user's names.</summary>
internal sealed class Sheet
{
    private readonly SettleFile _file;
    private readonly HashSet<TableColumn> _read = [];
    private readonly List<string> _missing = [];

    /// <param name="file">Holds the settings that all tables share.</param>
    /// <param name="source">The table.</param>
    /// <param name="inputs">Reads it.</param>
    /// <param name="expected">Columns that mark its header. In a table of intervals, the last holds the values.</param>
    /// <param name="hasIntervals">Whether it has a row per interval, or per day.</param>
    public Sheet(SettleFile file, TableSource source, Inputs inputs, string[] expected, bool hasIntervals)
    {
        _file = file;
        var own = source.Settings;
        var settings = own with
        {
            TimeZone = own.TimeZone ?? file.TimeZone,
            DateOrder = own.DateOrder ?? file.DateOrder,
            Decimal = own.Decimal ?? file.Decimal,
            Encoding = own.Encoding ?? file.Encoding,
            Stamps = own.Stamps ?? file.Stamps,
            StepMinutes = own.StepMinutes ?? file.StepMinutes,
        };
        Table = new TableSource(settings).Read(inputs, [.. expected.SelectMany(Headers)]);
        if (hasIntervals)
        {
            Table = Table.OneRowPerInterval(Headers(expected[^1]));
            Table = Table.Find(Headers(expected[^1])) is { } values ? SkippedTimes.LeaveOut(Table, values) : Table;
            _read.UnionWith(TimeColumns.Find(Table)?.All ?? []);
        }

        _read.UnionWith(own.Where?.Keys.Select(key => Table.Column(key)) ?? []);
    }

    public Table Table { get; }

    /// <summary>The columns that hold something and were not asked for.</summary>
    public IEnumerable<TableColumn> Unread => Table.Columns.Where(column =>
        !_read.Contains(column) && column != Table.UnitColumn && !column.Cells.All(TableColumn.IsMissing));

    /// <summary>The columns that were asked for, and are not there.</summary>
    public IReadOnlyList<string> Missing => _missing;

    public TableColumn Column(string name) => Find(name) ?? throw new InputException(
        Table.Place,
        $"there is no column '{Headers(name)[0]}'. "
        + Spelling.Suggest(Headers(name)[0], Table.Columns.Select(column => column.Name))
        + $" To use your own name, set columns.{name}.");

    public TableColumn? Find(string name)
    {
        var column = Table.Find(Headers(name));
        if (column is null || IsIgnored(column))
        {
            _missing.Add(name);
            return null;
        }

        _read.Add(column);
        return column;
    }

    /// <summary>A column in a unit, exactly. Where a power is turned into energy, the volume is rounded.</summary>
    public decimal[] Amounts(TableColumn column, Measure measure, TimeSpan? interval = null)
    {
        var factor = column.FactorTo(measure, interval);
        var cells = column.Decimals();
        return factor.IsOne ? cells : Array.ConvertAll(cells, cell => Converted(cell, factor));
    }

    /// <summary>As <see cref="Amounts"/>, with null for a blank.</summary>
    public decimal?[] OptionalAmounts(TableColumn column, Measure measure, TimeSpan? interval = null)
    {
        var factor = column.FactorTo(measure, interval);
        var cells = column.OptionalDecimals();
        return factor.IsOne ? cells : Array.ConvertAll(cells, cell => cell is { } n ? Converted(n, factor) : cell);
    }

    /// <summary>
    /// A column of words, each a member of an enum, whatever its case. A blank is the fallback, if there is one.
    /// </summary>
    public static TWord[] Words<TWord>(TableColumn column, TWord? blank = null)
        where TWord : struct, Enum
    {
        var words = Enum.GetValues<TWord>()
            .ToDictionary(word => SettingKey.Word(word), StringComparer.OrdinalIgnoreCase);
        var texts = column.Texts(allowBlank: blank is not null);
        var read = Coded.Of(texts.Length, row => texts[row]).Select((text, row) =>
            text.Length == 0 ? blank!.Value
            : words.TryGetValue(PlainText.Of(text), out var word) ? word
            : throw new InputException(
                column.PlaceOf(row), $"{column.Describe(row)}, but must be one of: {string.Join(", ", words.Keys)}."));
        return [.. read.Codes.Select(code => read.Values[code])];
    }

    /// <summary>A column of names. A no-break space, which looks the same, counts as a space.</summary>
    public static string[] Names(TableColumn column, bool allowBlank = false) =>
        Array.ConvertAll(column.Texts(allowBlank), name => name.Replace('\u00A0', ' '));

    /// <summary>A column of names, none of which may be given twice.</summary>
    public static string[] UniqueNames(TableColumn column)
    {
        var (names, firstRows, problems) = (Names(column), new Dictionary<string, int>(), new Problems());
        foreach (var (row, name) in names.Index().Where(entry => !firstRows.TryAdd(entry.Item, entry.Index)))
        {
            problems.Add(
                column.PlaceOf(row),
                $"{column.Describe(row)}, as is row {column.PlaceOf(firstRows[name]).Line}. Rename or remove one.");
        }

        problems.ThrowIfAny();
        return names;
    }

    /// <summary>For each row, the position of its name in a list, or -1 for an allowed blank.</summary>
    public static int[] Lookup(TableColumn column, IReadOnlyList<string> known, string list, bool allowBlank = false)
    {
        var positions = known.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var texts = Names(column, allowBlank);
        var found = Coded.Of(texts.Length, row => texts[row]).Select((name, row) =>
            name.Length == 0 ? -1
            : positions.TryGetValue(name, out var position) ? position
            : throw new InputException(
                column.PlaceOf(row),
                $"{column.Describe(row)}, which is not in the {list} table. {Spelling.Suggest(name, known)}"));
        return Array.ConvertAll(found.Codes, code => found.Values[code]);
    }

    private decimal Converted(decimal cell, Factor factor) => _file.Rounding.Energy(factor.Of(cell));

    private bool IsIgnored(TableColumn column) =>
        _file.IgnoreColumns.Any(name => Header.Fold(name) == Header.Fold(column.Name));

    private string[] Headers(string name) => ColumnNames.Headers(_file, name);
}
