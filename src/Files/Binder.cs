using System.Collections;
using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Reflection;
using BidLab.Markets.Files.Units;

namespace BidLab.Markets.Files;

/// <summary>
/// Turns document nodes into <see cref="Settings"/> records, and reports every unknown key and bad value with its
/// place. Properties may be numbers, booleans, strings, enums, other settings, <see cref="IBindable{TSelf}"/> values,
/// raw nodes, and <c>IReadOnlyList</c> or string-keyed <c>IReadOnlyDictionary</c> of these.
/// </summary>
internal sealed class Binder
{
    private readonly Problems _problems;
    private int _faults;

    private Binder(Problems problems)
    {
        _problems = problems;
    }

    public static T Bind<T>(Node node, string key = "") => (T)Bind(typeof(T), node, key);

    public static object Bind(Type type, Node node, string key)
    {
        var problems = new Problems();
        var value = new Binder(problems).Value(type, node, key, owner: null);
        problems.ThrowIfAny();
        return value!;
    }

    /// <summary>
    /// Binds what it can and notes the rest, so that further checks can add their problems to the same report. A
    /// block with a problem is marked <see cref="Settings.IsFaulty"/>, and an item that cannot be read is null.
    /// </summary>
    public static T BindPartly<T>(MapNode map, Problems problems)
        where T : Settings =>
        (T)new Binder(problems).Record(typeof(T), map, "");

    private object? Value(Type type, Node node, string key, SettingKey? owner)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (type.IsInstanceOfType(node))
        {
            return node;
        }

        if (type.GetInterface(typeof(IBindable<>).Name) is not null)
        {
            var bind = type.GetMethod("Bind", [typeof(Node), typeof(string)])!;
            var bound = _problems.Try(
                () => bind.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [node, key], null));
            _faults += bound is null ? 1 : 0;
            return bound is IMeasured measured && owner?.Measure is { } measure ? measured.In(measure) : bound;
        }

        var generic = type.IsGenericType ? type.GetGenericTypeDefinition() : null;
        if (generic == typeof(IReadOnlyList<>))
        {
            return node is ListNode list
                ? List(type.GenericTypeArguments[0], list, key, owner)
                : Refuse(node, key, "a list, such as [1, 2]");
        }

        var isDictionary = generic == typeof(IReadOnlyDictionary<,>);
        if (isDictionary || type == typeof(MapNode) || type.IsSubclassOf(typeof(Settings)))
        {
            if ((node is ScalarNode { IsNull: true } ? new MapNode(node.Place, []) : node) is not MapNode map)
            {
                return Refuse(node, key, "keys and values, such as {key: value}");
            }

            return type == typeof(MapNode) ? map
                : isDictionary ? Dictionary(type.GenericTypeArguments[1], map, key, owner)
                : Record(type, map, key);
        }

        return node is ScalarNode { IsNull: false } scalar
            ? Scalar(type, scalar, key, owner)
            : Refuse(node, key, "one value");
    }

    private Array List(Type itemType, ListNode list, string key, SettingKey? owner)
    {
        var items = Array.CreateInstance(itemType, list.Items.Count);
        for (var i = 0; i < items.Length && !_problems.IsFull; i++)
        {
            items.SetValue(Value(itemType, list.Items[i], $"{key}[{i + 1}]", owner), i);
        }

        return items;
    }

    private IDictionary Dictionary(Type valueType, MapNode map, string key, SettingKey? owner)
    {
        var type = typeof(OrderedDictionary<,>).MakeGenericType(typeof(string), valueType);
        var values = (IDictionary)Activator.CreateInstance(type)!;
        foreach (var entry in map.Entries)
        {
            if (Value(valueType, entry.Value, Join(key, entry.Key), owner) is { } value)
            {
                values[entry.Key] = value;
            }
        }

        return values;
    }

    private Settings Record(Type type, MapNode map, string key)
    {
        var settings = (Settings)Activator.CreateInstance(type, nonPublic: true)!;
        settings.Place = map.Place;
        var known = SettingKey.Of(type);
        var faultsBefore = _faults;
        foreach (var entry in map.Entries.TakeWhile(_ => !_problems.IsFull))
        {
            var match = known.FirstOrDefault(candidate => candidate.Name == entry.Key);
            if (match is null)
            {
                if (!entry.IsInherited)
                {
                    var remedy = known.Count == 0
                        ? "Remove it."
                        : Spelling.Suggest(entry.Key, known.Select(candidate => candidate.Name));
                    Fault(entry.Place, $"unknown key '{Join(key, entry.Key)}'. {remedy}");
                }
            }
            else if (!MeansDefault(entry.Value, match)
                && Value(match.Property.PropertyType, entry.Value, Join(key, entry.Key), match) is { } value)
            {
                match.Property.SetValue(settings, value);
            }
        }

        foreach (var missing in known.Where(candidate => candidate.IsRequired && map[candidate.Name] is null))
        {
            Fault(map.Place, $"'{Join(key, missing.Name)}' is missing. Add it. {missing.Description}".TrimEnd());
        }

        settings.IsFaulty = _faults > faultsBefore;
        return settings;
    }

    // A written null asks for the default. A blank is more likely a slip, so it is refused unless it is prose.
    private static bool MeansDefault(Node node, SettingKey key) => !key.IsRequired && node is ScalarNode scalar
        && (scalar is { IsNull: true, Text.Length: > 0 } || (key.IsProse && string.IsNullOrWhiteSpace(scalar.Text)));

    private object? Scalar(Type type, ScalarNode node, string key, SettingKey? owner)
    {
        if (type == typeof(string))
        {
            return node.Text;
        }

        if (type == typeof(bool))
        {
            return node.Text.ToUpperInvariant() switch
            {
                "TRUE" or "YES" or "ON" or "1" => true,
                "FALSE" or "NO" or "OFF" or "0" => false,
                _ => Refuse(node, key, "true or false"),
            };
        }

        if (type.IsEnum)
        {
            var members = Enum.GetValues(type).Cast<Enum>().ToList();
            return members.Find(member => SettingKey.Word(member) == node.Text)
                ?? Refuse(node, key, "one of " + string.Join(", ", members.Select(SettingKey.Word)));
        }

        if (!double.TryParse(node.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            || !double.IsFinite(number))
        {
            return Refuse(node, key, "a number, such as 12.5");
        }

        if (owner?.Range is { } range && Bounds(range, number) is { } bounds)
        {
            return Refuse(node, key, bounds);
        }

        if (type == typeof(int))
        {
            return double.IsInteger(number) && Math.Abs(number) <= int.MaxValue
                ? (int)number
                : Refuse(node, key, $"a whole number up to {int.MaxValue}");
        }

        return type == typeof(double) ? number : throw new NotSupportedException($"A setting cannot be a {type}.");
    }

    /// <summary>The bound that a number breaks, in words, or null if it breaks none.</summary>
    private static string? Bounds(RangeAttribute range, double number)
    {
        var low = Convert.ToDouble(range.Minimum, CultureInfo.InvariantCulture);
        var high = Convert.ToDouble(range.Maximum, CultureInfo.InvariantCulture);
        if (number < low || (number == low && range.MinimumIsExclusive))
        {
            return range.MinimumIsExclusive ? $"above {low}" : $"at least {low}";
        }

        if (number > high || (number == high && range.MaximumIsExclusive))
        {
            return range.MaximumIsExclusive ? $"below {high}" : $"at most {high}";
        }

        return null;
    }

    private object? Refuse(Node node, string key, string wanted)
    {
        var found = node switch
        {
            ScalarNode { IsNull: true } => "blank",
            ScalarNode { Text.Length: > 60 } scalar => $"'{scalar.Text[..60]}...'",
            ScalarNode scalar => $"'{scalar.Text}'",
            ListNode => "a list",
            _ => "a block of keys",
        };
        Fault(node.Place, $"{(key.Length == 0 ? "the file" : $"'{key}'")} must be {wanted}, but is {found}.");
        return null;
    }

    private void Fault(Place place, string message)
    {
        _faults++;
        _problems.Add(place, message);
    }

    private static string Join(string parent, string key) => parent.Length == 0 ? key : $"{parent}.{key}";
}
