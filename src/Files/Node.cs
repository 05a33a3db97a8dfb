namespace BidLab.Markets.Files;

/// <summary>A value of a YAML or JSON document that remembers where it was written.</summary>
internal abstract record Node(Place Place);

/// <summary>A number, word or text. Quoted text is never read as null.</summary>
internal sealed record ScalarNode(Place Place, string Text, bool IsQuoted = false) : Node(Place)
{
    public bool IsNull => !IsQuoted && Text is "" or "~" or "null" or "Null" or "NULL";
}

internal sealed record ListNode(Place Place, IReadOnlyList<Node> Items) : Node(Place);

internal sealed record MapNode(Place Place, IReadOnlyList<MapEntry> Entries) : Node(Place)
{
    public Node? this[string key] => Entries.FirstOrDefault(entry => entry.Key == key)?.Value;

    /// <summary>This block with a key added, or given another value where it stands.</summary>
    public MapNode With(string key, Node value) => this with
    {
        Entries = this[key] is null
            ? [.. Entries, new MapEntry(key, value.Place, value)]
            : [.. Entries.Select(entry => entry.Key == key ? entry with { Value = value } : entry)],
    };

    public MapNode With(string key, string text) => With(key, new ScalarNode(Place, text, IsQuoted: true));

    public MapNode Without(params string[] keys) =>
        this with { Entries = [.. Entries.Where(entry => !keys.Contains(entry.Key))] };
}

/// <summary>A key and its value.</summary>
/// <param name="Key">The key as written.</param>
/// <param name="Place">Where the key stands.</param>
/// <param name="Value">Its value.</param>
/// <param name="IsInherited">
/// The entry was written for another market, rule or algorithm than the one now chosen, so it is dropped where the
/// chosen one has no such key.
/// </param>
internal sealed record MapEntry(string Key, Place Place, Node Value, bool IsInherited = false);
