using System.Collections;
using System.Globalization;

namespace BidLab.Markets.Files;

/// <summary>Builds the nodes of a document from plain values, for readers of other formats.</summary>
internal static class Nodes
{
    /// <summary>A block of keys. A key whose value is null is left out.</summary>
    public static MapNode Map(Place place, params IEnumerable<(string Key, object? Value)> entries) => new(
        place,
        [
            .. entries.Where(entry => entry.Value is not null)
                .Select(entry => new MapEntry(entry.Key, place, Of(place, entry.Value!))),
        ]);

    private static Node Of(Place place, object value) => value switch
    {
        Node node => node,
        string text => new ScalarNode(place, text, IsQuoted: true),
        bool flag => new ScalarNode(place, flag ? "true" : "false"),
        IFormattable number => new ScalarNode(place, number.ToString(null, CultureInfo.InvariantCulture)),
        _ => new ListNode(place, [.. ((IEnumerable)value).Cast<object>().Select(item => Of(place, item))]),
    };
}
