using System.Globalization;
using BidLab.Markets.Cases;
using BidLab.Markets.Files;
using BidLab.Training.Experiments;

namespace BidLab.Interop.Schemas;

/// <summary>
/// What the types of settings say about their written form, for the schemas and the reference of keys.
/// </summary>
internal static class KeyShapes
{
    /// <summary>The forms of a setting that reads itself, or null for any other.</summary>
    public static IReadOnlyList<Type>? Alternatives(Type type) => type.GetInterface(typeof(IBindable<>).Name) is null
        ? null
        : (IReadOnlyList<Type>)type.GetProperty(nameof(FilePath.Shapes))!.GetValue(null)!;

    public static Type? ItemOfList(Type type) =>
        Is(type, typeof(IReadOnlyList<>)) ? type.GenericTypeArguments[0] : null;

    public static Type? ValueOfMap(Type type) =>
        Is(type, typeof(IReadOnlyDictionary<,>)) ? type.GenericTypeArguments[1] : null;

    public static Type TypeOf(SettingKey key) =>
        Nullable.GetUnderlyingType(key.Property.PropertyType) ?? key.Property.PropertyType;

    public static IEnumerable<string> Words(Type choice) => Enum.GetValues(choice).Cast<Enum>().Select(SettingKey.Word);

    /// <summary>The value that a key has when it is not written, unless that is nothing, empty or a block.</summary>
    public static Node? Default(Type settings, SettingKey key)
    {
        var value = key.IsRequired ? null : key.Property.GetValue(Activator.CreateInstance(settings, nonPublic: true));
        var node = value is SeriesSetting series ? Yaml.Parse(series.ToString(), "") : Resolved.Value(value);
        return node is ScalarNode or ListNode { Items.Count: > 0 } ? node : null;
    }

    /// <summary>The bounds of a number that are worth stating, each with whether it is itself excluded.</summary>
    public static IEnumerable<(bool IsUpper, double Bound, bool IsExclusive)> Bounds(SettingKey key)
    {
        if (key.Range is not { } range)
        {
            return [];
        }

        (bool, double Bound, bool)[] bounds =
        [
            (false, Convert.ToDouble(range.Minimum, CultureInfo.InvariantCulture), range.MinimumIsExclusive),
            (true, Convert.ToDouble(range.Maximum, CultureInfo.InvariantCulture), range.MaximumIsExclusive),
        ];
        return bounds.Where(bound => Math.Abs(bound.Bound) < 1e9);
    }

    private static bool Is(Type type, Type generic) => type.IsGenericType && type.GetGenericTypeDefinition() == generic;
}
