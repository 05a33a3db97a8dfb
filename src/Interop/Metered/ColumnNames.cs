using System.Text.RegularExpressions;
using BidLab.Markets;
using BidLab.Markets.Files;
using BidLab.Markets.Files.Tables;
using BidLab.Markets.Files.Units;

namespace BidLab.Interop.Metered;

/// <summary>The columns of a settlement's tables: what they are called, and what may be meant for them.</summary>
internal static partial class ColumnNames
{
    private const string DayAhead = "da|dam|day ?ahead|dayahead\\w*|\\w*日前\\w*";
    private const string Intraday = "intra ?day\\w*|idm|id (?=price|lmp|mw|kw|sched|trade|vol)\\w*|\\w*日内\\w*";

    // Other names are taken to mean a column. Its cues are words that only suggest it.
    private static readonly Dictionary<string, (string[] Others, string? Cues)> Known = new()
    {
        ["party"] = (["name", "participant"], null),
        ["role"] = (["side"], null),
        ["node"] = (["bus"], "p?nodes?|bus|knoten|节点"),
        ["dispatched"] = ([], "dispatch\\w*|instructed"),
        ["mwh"] = (["metered_mwh", "energy_mwh", "volume_mwh", "kwh", "energy_kwh"], null),
        ["day_ahead_mwh"] = (
            ["day_ahead_kwh", "da_mwh", "da_schedule", "day_ahead_schedule"],
            $"{DayAhead}|sched\\w*|nominat\\w*|plan|planned|fahrplan|\\w*计划\\w*"),
        ["intraday_mwh"] = (["intraday_kwh"], Intraday),
        ["price"] = (["real_time_price", "lmp", "rt_price", "lbmp"], null),
        ["day_ahead_price"] = (["da_price"], DayAhead),
        ["intraday_price"] = ([], Intraday),
        ["contract"] = (["name"], null),
        ["seller"] = ([], null),
        ["buyer"] = ([], null),
        ["kind"] = (["type"], "kind|type|financial|physical|类型"),
        ["strike"] = (["strike_price", "price"], "strike|price|preis|\\w*价\\w*"),
        ["mw"] = (["kw", "volume_mw", "power_mw"], "[kmg]w|volume|quantity|power|capacity"),
        ["first_day"] = ([], "first|start\\w*|from|begin\\w*|von|开始\\w*"),
        ["last_day"] = ([], "last(?! (modified|updated|changed))|end|ends|ende|to|until|expir\\w*|bis|结束\\w*"),
    };

    // Everyday words that are one letter from node.
    private static readonly string[] Unrelated = ["note", "code", "mode"];

    public static void Check(SettleFile file)
    {
        if (file.Columns?.Keys.FirstOrDefault(name => !Known.ContainsKey(name)) is { } unknown)
        {
            throw new InputException(
                file.Place, $"unknown key 'columns.{unknown}'. {Spelling.Suggest(unknown, Known.Keys)}");
        }
    }

    /// <summary>The headers that a column may have, the user's own first.</summary>
    public static string[] Headers(SettleFile file, string name) => file.Columns?.GetValueOrDefault(name) is { } own
        ? [own, name, .. Known[name].Others]
        : [name, .. Known[name].Others];

    /// <summary>Which of some columns a header may be meant for, by its spelling or else by its words.</summary>
    public static string? Resembled(SettleFile file, TableColumn column, IReadOnlyList<string> names)
    {
        var header = Header.Stem(column.Name);
        var words = WordBreak().Replace(PlainText.Of(column.Name), " ");
        var isPrice = column.OwnUnit?.Dimension == Dimension.Price || PriceWord().IsMatch(words);

        // A price is never meant for a volume, nor a volume for a price.
        bool MayBe(string name) => name is "strike" or "day_ahead_price" or "intraday_price"
            ? column.OwnUnit?.IsVolume != true
            : !isPrice || name == "node";
        bool IsMistyped(string name) => !Unrelated.Contains(header)
            && Headers(file, name).Any(known => Spelling.IsSlip(header, Header.Fold(known)));
        bool HasCue(string name) =>
            Known[name].Cues is { } cues && Regex.IsMatch(words, $@"\b({cues})\b", RegexOptions.IgnoreCase);

        // "Intraday schedule" has a cue for either schedule, and the later is the more telling.
        return names.FirstOrDefault(IsMistyped) ?? names.Where(MayBe).LastOrDefault(HasCue);
    }

    [GeneratedRegex(@"[\W_]+|(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})")]
    private static partial Regex WordBreak();

    [GeneratedRegex("price|preis|lmp|价", RegexOptions.IgnoreCase)]
    private static partial Regex PriceWord();
}
