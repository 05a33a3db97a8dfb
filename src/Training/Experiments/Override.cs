using System.Globalization;
using BidLab.Markets;
using BidLab.Markets.Files;

namespace BidLab.Training.Experiments;

/// <summary>A value for one key of an experiment, from <c>--set</c> or from a sweep.</summary>
/// <param name="Key">The path to the key, such as <c>case.generators[2].max_mw</c>.</param>
/// <param name="Value">What replaces the value there.</param>
internal sealed record Override(string Key, Node Value)
{
    public string[] Steps { get; } = Key.Replace("[", ".").Replace("]", "").Split('.');

    /// <summary>Whether the key belongs to the study as a whole rather than to each variant.</summary>
    public bool IsForStudy => ExperimentFile.StudyKeys.Contains(Steps[0]);

    /// <summary>Whether it names a market, rule or algorithm.</summary>
    public bool IsChoice => Merge.TagAt(Steps[..^1]) == Steps[^1];

    /// <summary>Reads <c>KEY.PATH=VALUE</c>. The value is YAML.</summary>
    public static Override Parse(string text)
    {
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, { Length: > 0 } value])
        {
            throw new InputException(
                new Place("--set"), $"'{text}' is not KEY.PATH=VALUE. Write it like training.episodes=500.");
        }

        var place = new Place($"--set {key}");
        return new Override(key, At(Yaml.Parse(value, place.File!), place));
    }

    /// <summary>Applies overrides in order, for a command or method that reads only some blocks.</summary>
    public static MapNode ApplyWithin(MapNode keys, IEnumerable<string> texts, string reader, params string[] blocks) =>
        texts.Select(Parse).Aggregate(keys, (node, set) => blocks.Contains(set.Steps[0])
            ? set.ApplyTo(node)
            : throw new InputException(
                set.Value.Place,
                $"'{reader}' has only a {string.Join(" and a ", blocks)}. "
                + $"Start the key with '{string.Join(".' or '", blocks)}.'."));

    public MapNode ApplyTo(MapNode experiment)
    {
        if (Steps.Length > Limits.Depth || Steps.Contains(""))
        {
            throw new InputException(Value.Place, $"'{Key}' is not a path of keys. Write it like agents.discount.");
        }

        return (MapNode)Set(experiment, [], Steps);
    }

    private static Node At(Node node, Place place) => node switch
    {
        ListNode list => new ListNode(place, [.. list.Items.Select(item => At(item, place))]),
        MapNode map => new MapNode(place, [.. map.Entries.Select(e => new MapEntry(e.Key, place, At(e.Value, place)))]),
        _ => node with { Place = place },
    };

    private static bool IsListOfCase(string[] path) =>
        path is [.., "case", "buses" or "lines" or "generators" or "loads"];

    private Node Set(Node? node, string[] path, string[] rest)
    {
        if (rest.Length == 0)
        {
            // A bare name changes the choice, and keeps the settings that the new choice shares with the old.
            return Value is ScalarNode ? Merge.Deep(node, Value, path) : Value;
        }

        var isCase = path is ["case"] or ["variants", _, "case"];
        return (isCase && node is not null ? Merge.AsBase(node) : Merge.Expand(node, path)) switch
        {
            null when IsListOfCase(path) => SetItem(new ListNode(Value.Place, []), path, rest),
            null or ScalarNode { IsNull: true } => SetKey(new MapNode(Value.Place, []), path, rest),
            MapNode map => SetKey(map, path, rest),
            ListNode list => SetItem(list, path, rest),
            _ => throw new InputException(
                Value.Place,
                $"'{string.Join('.', path)}' is a single value, so it has no key '{rest[0]}'. Set it as a whole."),
        };
    }

    private MapNode SetKey(MapNode map, string[] path, string[] rest)
    {
        // A key may itself hold dots, as those of a sweep and some names of variants do.
        var length = path is ["sweep"] ? rest.Length : Enumerable.Range(1, rest.Length)
            .LastOrDefault(count => map[string.Join('.', rest[..count])] is not null, 1);
        var key = path is ["sweep"] ? Key["sweep.".Length..] : string.Join('.', rest[..length]);
        var value = Set(map[key], [.. path, key], rest[length..]);
        return Merge.Put(Merge.MakeWay(map, path, key, value), new MapEntry(key, Value.Place, value));
    }

    private ListNode SetItem(ListNode list, string[] path, string[] rest)
    {
        var items = list.Items.ToList();
        var index = items.FindIndex(item => item is MapNode map && (map["name"] as ScalarNode)?.Text == rest[0]);
        if (index < 0 && int.TryParse(rest[0], CultureInfo.InvariantCulture, out var position))
        {
            index = position - 1;
        }
        else if (index < 0 && IsListOfCase(path))
        {
            // An entry with this name changes the one in the base case.
            index = items.Count;
            items.Add(Nodes.Map(Value.Place, ("name", rest[0])));
        }

        if (index < 0 || index >= items.Count)
        {
            throw new InputException(
                Value.Place,
                $"the list '{string.Join('.', path)}' has no item '{rest[0]}'. "
                + $"Give an item's name, or its position among the {items.Count} in the experiment, counting from 1.");
        }

        items[index] = Set(items[index], [.. path, rest[0]], rest[1..]);
        return list with { Items = items };
    }
}
