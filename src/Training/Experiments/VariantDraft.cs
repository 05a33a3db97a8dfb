using BidLab.Markets;
using BidLab.Markets.Files;

namespace BidLab.Training.Experiments;

/// <summary>A variant with its inherited keys, swept values and overrides in place, but not yet read.</summary>
/// <param name="Name">Unique in the experiment.</param>
/// <param name="Family">The name under <c>variants</c> that it came from.</param>
/// <param name="Swept">Each swept key and its value as written.</param>
/// <param name="Keys">Its <see cref="VariantKeys"/>.</param>
internal sealed record VariantDraft(
    string Name, string Family, IReadOnlyList<KeyValuePair<string, string>> Swept, MapNode Keys)
{
    public const int MaxVariants = 2_000;

    /// <summary>Every variant at every point of the sweep. Overrides win over both.</summary>
    public static List<VariantDraft> Expand(MapNode shared, ExperimentFile file, IReadOnlyList<Override> overrides)
    {
        var variants = file.Variants.Count > 0
            ? file.Variants.ToList()
            : [KeyValuePair.Create(Variant.DefaultName, new MapNode(shared.Place, []))];
        var axes = file.Sweep.Where(axis => overrides.All(set => set.Key != axis.Key)).ToList();
        CheckSize(variants.Count, axes, file.Place);

        IEnumerable<Override[]> points = [[]];
        foreach (var (key, values) in axes)
        {
            points = points.SelectMany(point => values.Select<Node, Override[]>(v => [.. point, new Override(key, v)]));
        }

        var drafts = variants
            .SelectMany(variant => points.Select(point => At(variant.Key, variant.Value, point)))
            .ToList();
        if (drafts.CountBy(draft => draft.Name).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
        {
            throw new InputException(
                file.Place, $"the sweep gives the variant '{repeated}' twice. List each value once.");
        }

        return drafts;

        VariantDraft At(string family, MapNode own, Override[] point)
        {
            if (string.IsNullOrWhiteSpace(family))
            {
                throw new InputException(own.Place, "a variant has a blank name. Name it.");
            }

            var keys = Apply(Apply((MapNode)Merge.Deep(shared, own, []), point), overrides);
            var swept = point.Select(set => KeyValuePair.Create(set.Key, YamlWriter.OneLine(set.Value))).ToList();
            var words = swept.Select(pair => $"{ShortName(pair.Key, point)}={pair.Value}");
            var isNamed = file.Variants.Count > 0 || point.Length == 0;
            return new VariantDraft(string.Join(' ', isNamed ? words.Prepend(family) : words), family, swept, keys);
        }
    }

    // Choices go first, so that a setting given beside one is held to the new choice rather than dropped.
    private static MapNode Apply(MapNode keys, IEnumerable<Override> overrides) => overrides
        .OrderBy(set => set.Steps.Length)
        .ThenBy(set => !set.IsChoice)
        .Aggregate(keys, (node, set) => set.ApplyTo(node));

    private static string ShortName(string key, Override[] point)
    {
        var last = key[(key.LastIndexOf('.') + 1)..];
        return point.Count(set => set.Key.EndsWith(last, StringComparison.Ordinal)) > 1 ? key : last;
    }

    private static void CheckSize(int variants, List<KeyValuePair<string, IReadOnlyList<Node>>> axes, Place place)
    {
        if (axes.Find(axis => axis.Value.Count == 0).Key is { } empty)
        {
            throw new InputException(place, $"'sweep.{empty}' has no values. List some, or remove it.");
        }

        var count = axes.Aggregate((double)variants, (product, axis) => product * axis.Value.Count);
        if (count > MaxVariants)
        {
            throw new InputException(
                place,
                $"the variants and the sweep make {count:G6} variants, over the limit of {MaxVariants}. "
                + "Sweep fewer values, or split the study.");
        }
    }
}
