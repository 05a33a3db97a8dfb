using System.Collections;
using System.Globalization;
using BidLab.Markets.Files;

namespace BidLab.Training.Experiments;

/// <summary>Turns settings back into nodes, with every default spelled out.</summary>
internal static class Resolved
{
    /// <summary>A market, rule or algorithm, with the key that names it.</summary>
    public static MapNode Choice<T>(Catalog<T> catalog, T choice, Node? written)
        where T : Settings
    {
        var tag = new MapEntry(catalog.Tag, default, Text(catalog.NameOf(choice)));
        return new MapNode(default, [tag, .. Block(choice, written).Entries]);
    }

    /// <summary>A block of the pairs that have a value.</summary>
    public static MapNode Map(params IEnumerable<(string Key, Node? Value)> pairs) => new(
        default,
        [.. pairs.Where(pair => pair.Value is not null).Select(pair => new MapEntry(pair.Key, default, pair.Value!))]);

    /// <param name="value">The value of a setting.</param>
    /// <param name="written">Its node, which stands for a value that reads itself and so cannot be written.</param>
    public static Node? Value(object? value, Node? written = null) => value switch
    {
        null => null,
        _ when value.GetType().GetInterface(typeof(IBindable<>).Name) is not null => written,
        Node node => node,
        string text => Text(text),
        bool flag => Text(flag ? "true" : "false"),
        Enum member => Text(SettingKey.Word(member)),
        double number when !double.IsFinite(number) => null,
        IFormattable number => Text(number.ToString(null, CultureInfo.InvariantCulture)),
        Settings settings => Block(settings, written),
        IDictionary map =>
            Map(map.Keys.Cast<string>().Select(key => (key, Value(map[key], (written as MapNode)?[key])))),
        IEnumerable items => List(items, written as ListNode),
        _ => written,
    };

    private static MapNode Block(Settings settings, Node? written) => Map(SettingKey.Of(settings.GetType())
        .Select(key => (key.Name, Value(key.Property.GetValue(settings), (written as MapNode)?[key.Name]))));

    private static ListNode? List(IEnumerable items, ListNode? written)
    {
        var nodes = items.Cast<object?>().Select((item, i) => Value(item, written?.Items[i])).ToList();
        return nodes.Contains(null) ? written : new ListNode(default, nodes!);
    }

    private static ScalarNode Text(string text)
    {
        var plain = new ScalarNode(default, text);
        return plain with { IsQuoted = plain.IsNull };
    }
}
