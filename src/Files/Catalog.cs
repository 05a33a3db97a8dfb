namespace BidLab.Markets.Files;

/// <summary>
/// The markets, rules or algorithms that a file can choose by name. One key of a block names the choice, and the
/// block's other keys are that choice's settings.
/// </summary>
/// <typeparam name="T">What is chosen.</typeparam>
internal sealed class Catalog<T>
    where T : Settings
{
    public Catalog(string tag, IReadOnlyList<CatalogEntry>? entries = null)
    {
        Tag = tag;
        Entries = entries ?? [];
    }

    /// <summary>The key that names the choice: <c>type</c>, <c>rule</c> or <c>algorithm</c>.</summary>
    public string Tag { get; }

    /// <summary>The choices. The first is the default.</summary>
    public IReadOnlyList<CatalogEntry> Entries { get; }

    /// <summary>This catalog with one more choice.</summary>
    public Catalog<T> With<TChoice>(string name, string description)
        where TChoice : T =>
        Entries.Any(entry => entry.Name == name)
            ? throw new ArgumentException($"The name '{name}' is taken.", nameof(name))
            : new Catalog<T>(Tag, [.. Entries, new CatalogEntry(name, description, typeof(TChoice))]);

    public string NameOf(T choice) => Entries.First(entry => entry.Type == choice.GetType()).Name;

    /// <summary>Reads a block, a bare name, or nothing, which gives the default choice with its defaults.</summary>
    public T Bind(Node? node, string key)
    {
        var block = node switch
        {
            null or ScalarNode { IsNull: true } => new MapNode(node?.Place ?? default, []),
            ScalarNode bare => new MapNode(bare.Place, [new MapEntry(Tag, bare.Place, bare)]),
            _ => Binder.Bind<MapNode>(node, key),
        };
        var chosen = Entries[0];
        if (block[Tag] is { } tag)
        {
            var name = Binder.Bind<string>(tag, $"{key}.{Tag}");
            chosen = Entries.FirstOrDefault(entry => entry.Name == name) ?? throw new InputException(
                tag.Place, $"unknown {key}.{Tag} '{name}'. {Spelling.Suggest(name, Entries.Select(e => e.Name))}");
        }
        else
        {
            RefuseMistypedTag(block, chosen, key);
        }

        return (T)Binder.Bind(chosen.Type, block.Without(Tag), key);
    }

    // With its tag mistyped, a block would be held against the default choice, and its other keys blamed.
    private void RefuseMistypedTag(MapNode block, CatalogEntry usual, string key)
    {
        var keys = SettingKey.Of(usual.Type).Select(known => known.Name).Append(Tag).ToList();
        bool IsMeantAsTag(MapEntry entry) => Spelling.Nearest(entry.Key, keys) == Tag
            || (entry.Value is ScalarNode value && Entries.Any(choice => choice.Name == value.Text));

        var unknown = block.Entries.Where(entry => !entry.IsInherited && !keys.Contains(entry.Key));
        if (unknown.Take(Problems.MostListed).FirstOrDefault(IsMeantAsTag) is { } mistyped)
        {
            throw new InputException(mistyped.Place, $"unknown key '{key}.{mistyped.Key}'. Did you mean '{Tag}'?");
        }
    }
}

internal sealed record CatalogEntry(string Name, string Description, Type Type);
