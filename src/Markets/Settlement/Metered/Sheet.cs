using BidLab.Markets.Files;
using BidLab.Markets.Files.Tables;

namespace BidLab.Markets.Settlement.Metered;

/// <summary>One of a settlement's tables, whose columns may go by the user's names.</summary>
internal sealed class Sheet
{
    // Each column's name, and others that are taken to mean it.
    private static readonly Dictionary<string, string[]> Aliases = new()
    {
        ["party"] = ["name", "participant"],
        ["role"] = ["side"],
        ["node"] = ["bus"],
        ["dispatched"] = [],
        ["mwh"] = ["metered_mwh", "energy_mwh", "volume_mwh", "kwh", "energy_kwh"],
        ["day_ahead_mwh"] = ["day_ahead_kwh"],
        ["intraday_mwh"] = ["intraday_kwh"],
        ["price"] = ["real_time_price", "lmp"],
        ["day_ahead_price"] = [],
        ["intraday_price"] = [],
        ["contract"] = ["name"],
        ["seller"] = [],
        ["buyer"] = [],
        ["kind"] = ["type"],
        ["strike"] = ["strike_price", "price"],
        ["mw"] = ["kw"],
        ["first_day"] = [],
        ["last_day"] = [],
    };

    private readonly SettleFile _file;

    /// <param name="file">Holds the settings that all tables share.</param>
    /// <param name="source">The table.</param>
    /// <param name="inputs">Reads it.</param>
    /// <param name="key">A column that it is expected to have.</param>
    /// <param name="value">In a table of intervals, the column that a row per day would spread over the day.</param>
    public Sheet(SettleFile file, TableSource source, Inputs inputs, string key, string? value = null)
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
        var table = Table.Read(settings, inputs, [.. Headers(key), .. Headers(value ?? key)]);
        Table = value is null ? table : table.OneRowPerInterval(Headers(value));
    }

    public Table Table { get; }

    public static void CheckColumnNames(SettleFile file)
    {
        if (file.Columns?.Keys.FirstOrDefault(name => !Aliases.ContainsKey(name)) is { } unknown)
        {
            throw new InputException(
                file.Place, $"unknown key 'columns.{unknown}'. {Spelling.Suggest(unknown, Aliases.Keys)}");
        }
    }

    public TableColumn Column(string name) => Table.Column(Headers(name));

    public TableColumn? Find(string name) => Table.Find(Headers(name));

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
            : words.TryGetValue(text, out var word) ? word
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

    private string[] Headers(string name) =>
        _file.Columns?.GetValueOrDefault(name) is { } own ? [own, name, .. Aliases[name]] : [name, .. Aliases[name]];
}
