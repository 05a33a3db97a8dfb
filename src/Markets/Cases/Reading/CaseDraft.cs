using System.Collections;
using BidLab.Markets.Files;
using Pairs = System.Collections.Generic.IEnumerable<(string Key, object Value)>;

namespace BidLab.Markets.Cases.Reading;

/// <summary>
/// A case written in code. It has the keys of a case file, and gets the same checks. A value is text, a number, a
/// boolean, a list of values, or a dictionary that stands for a block of keys.
/// </summary>
/// <example><code>
/// var system = new CaseDraft()
///     .AddGenerator("Coal", "hub", maxMw: 100, marginalCost: 20, ("startup_cost", 500))
///     .AddLoad("Town", "hub", mw: [60, 90])
///     .Set("value_of_lost_load", 1000)
///     .Build();
/// </code></example>
public sealed class CaseDraft
{
    private static readonly Place Whole = new("case");

    private readonly OrderedDictionary<string, Node> _keys = [];
    private readonly OrderedDictionary<string, List<Node>> _lists = [];

    /// <summary>Adds a line with a reactance per unit on 100 MVA, and other keys, such as <c>limit_mw</c>.</summary>
    public CaseDraft AddLine(string from, string to, double x, params Pairs keys) =>
        Add("lines", [("from", from), ("to", to), ("x", x), .. keys]);

    /// <summary>Adds a generator, with any other keys, such as <c>marginal_cost_slope</c>.</summary>
    public CaseDraft AddGenerator(string name, string bus, double maxMw, double marginalCost, params Pairs keys) =>
        Add("generators", [("name", name), ("bus", bus), ("max_mw", maxMw), ("marginal_cost", marginalCost), .. keys]);

    /// <summary>Adds a load with one value for each period, or one for all, and any other keys.</summary>
    public CaseDraft AddLoad(string name, string bus, IEnumerable<double> mw, params Pairs keys) =>
        Add("loads", [("name", name), ("bus", bus), ("mw", mw), .. keys]);

    /// <summary>Adds an entry to any list of a case, such as <c>storage</c>.</summary>
    public CaseDraft Add(string list, params Pairs keys)
    {
        var entries = _lists.GetValueOrDefault(list) ?? [];
        entries.Add(Block(new Place($"{list}[{entries.Count + 1}]"), keys));
        _lists[list] = entries;
        return this;
    }

    /// <summary>Sets a key of the whole case, such as <c>period_minutes</c> or <c>base</c>.</summary>
    public CaseDraft Set(string key, object value)
    {
        _keys[key] = Of(Whole, key, value);
        return this;
    }

    /// <summary>Checks the draft and builds its case. The draft can then be changed and built again.</summary>
    /// <exception cref="InputException">It lists every problem, each with its entry, counted from 1.</exception>
    public Case Build() => CaseReader.Alone(Block(
        Whole,
        [
            .. _keys.Select(key => (key.Key, key.Value)),
            .. _lists.Select(list => (list.Key, new ListNode(Whole, [.. list.Value]))),
        ]));

    private static MapNode Block(Place place, Pairs pairs)
    {
        var entries = pairs.Select(pair => new MapEntry(pair.Key, place, Of(place, pair.Key, pair.Value))).ToList();
        return entries.CountBy(entry => entry.Key).FirstOrDefault(key => key.Value > 1).Key is { } repeated
            ? throw new InputException(place, $"the key '{repeated}' is given twice. Keep one.")
            : new MapNode(place, entries);
    }

    private static Node Of(Place place, string key, object? value) => value switch
    {
        Node or string or bool or IFormattable => Nodes.Map(place, (key, value))[key]!,
        IDictionary block => Block(place, block.Keys.Cast<object>().Select(inner => ($"{inner}", block[inner]!))),
        IEnumerable items => new ListNode(place, [.. items.Cast<object>().Select(item => Of(place, key, item))]),
        _ => throw new InputException(
            place, $"'{key}' must be text, a number, a boolean, a list or a dictionary, but is {value ?? "null"}."),
    };
}
