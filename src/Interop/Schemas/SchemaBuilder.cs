using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using BidLab.Markets.Files;

namespace BidLab.Interop.Schemas;

/// <summary>Describes settings records in JSON Schema, draft 7, which editors support best.</summary>
internal sealed class SchemaBuilder
{
    private static readonly JsonSerializerOptions Layout =
        new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private readonly SortedDictionary<string, JsonObject> _definitions = new(StringComparer.Ordinal);
    private readonly Dictionary<Type, string> _names = [];

    public static JsonObject AnyOf(params IEnumerable<JsonObject> choices) =>
        new() { ["anyOf"] = new JsonArray([.. choices]) };

    public static JsonObject OneWordOf(IEnumerable<string> words) => new() { ["enum"] = Words(words) };

    public static JsonObject OfType(params string[] types) =>
        new() { ["type"] = types is [var only] ? only : Words(types) };

    public static JsonObject MapOf(JsonObject value) => new() { ["type"] = "object", ["additionalProperties"] = value };

    /// <summary>A document as a validator sees it: what is not quoted may be a number, a boolean or null.</summary>
    public static JsonNode? ToJson(Node node) => node switch
    {
        ListNode list => new JsonArray([.. list.Items.Select(ToJson)]),
        MapNode map => new JsonObject(map.Entries.Select(entry => KeyValuePair.Create(entry.Key, ToJson(entry.Value)))),
        ScalarNode { IsQuoted: true } scalar => scalar.Text,
        ScalarNode { IsNull: false } scalar when bool.TryParse(scalar.Text, out var flag) => flag,
        ScalarNode { IsNull: false } scalar
            when double.TryParse(scalar.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number) => number,
        ScalarNode { IsNull: false } scalar => scalar.Text,
        _ => null,
    };

    /// <summary>The text of a schema file, with every definition that was made.</summary>
    public string Document(string title, JsonObject root)
    {
        root["properties"]!["$schema"] = OfType("string");
        root.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        root.Insert(1, "title", title);
        root["definitions"] = new JsonObject(_definitions.Select(d => KeyValuePair.Create(d.Key, (JsonNode?)d.Value)));
        return root.ToJsonString(Layout) + "\n";
    }

    /// <summary>Defines something once, and refers to it.</summary>
    public JsonObject Define(string name, Func<JsonObject> describe)
    {
        if (_definitions.TryAdd(name, []))
        {
            _definitions[name] = describe();
        }

        return new JsonObject { ["$ref"] = $"#/definitions/{name}" };
    }

    /// <summary>
    /// The keys of a record. Those that hold raw nodes get their form from <paramref name="formOf"/>.
    /// </summary>
    public JsonObject Block(Type settings, Func<string, JsonObject?>? formOf = null)
    {
        var properties = new JsonObject();
        foreach (var key in SettingKey.Of(settings))
        {
            var form = formOf?.Invoke(key.Name) ?? Form(KeyShapes.TypeOf(key), key);
            var property = key.IsRequired ? form : OrNull(form);
            if (KeyShapes.Default(settings, key) is { } usual)
            {
                property["default"] = ToJson(usual);
            }

            property.Insert(0, "description", key.Description ?? "");
            properties[key.Name] = property;
        }

        return new JsonObject { ["type"] = "object", ["additionalProperties"] = false, ["properties"] = properties };
    }

    public JsonObject Reference(Type settings) => Define(NameOf(settings), () => Block(settings));

    private static JsonArray Words(IEnumerable<string> words) => new([.. words.Select(word => (JsonNode)word)]);

    // A written null asks for the default.
    private static JsonObject OrNull(JsonObject form)
    {
        if (form["type"] is { } type)
        {
            string[] types = type is JsonArray several ? [.. several.GetValues<string>()] : [(string)type!];
            form["type"] = Words(types.Union(["null"]));
        }

        form["enum"]?.AsArray().Add(null);
        form["anyOf"]?.AsArray().Add(OfType("null"));
        return form.ContainsKey("$ref") ? AnyOf(form, OfType("null")) : form;
    }

    private string NameOf(Type type)
    {
        _names.TryAdd(type, _names.ContainsValue(type.Name) ? type.FullName!.Replace('+', '.') : type.Name);
        return _names[type];
    }

    private JsonObject Form(Type type, SettingKey key) => type switch
    {
        _ when KeyShapes.Alternatives(type) is { } shapes => AnyOf(shapes.Select(shape => Form(shape, key))),
        _ when KeyShapes.ItemOfList(type) is { } item => new() { ["type"] = "array", ["items"] = Item(item, key) },
        _ when KeyShapes.ValueOfMap(type) is { } value => MapOf(Form(value, key)),
        _ when type.IsSubclassOf(typeof(Settings)) => Reference(type),
        _ when type.IsEnum => OneWordOf(KeyShapes.Words(type)),
        _ when type == typeof(string) => OfType("string", "number"),
        _ when type == typeof(bool) => OfType("boolean"),
        _ when type == typeof(int) => Bounded(OfType("integer"), key),
        _ when type == typeof(double) => Bounded(OfType("number"), key),
        _ when type == typeof(MapNode) => OfType("object", "null"),
        _ => [],
    };

    // A block may be completed by a variant or a base, so only an item of a list must have its required keys.
    private JsonObject Item(Type type, SettingKey key)
    {
        var required = type.IsSubclassOf(typeof(Settings)) && KeyShapes.Alternatives(type) is null
            ? SettingKey.Of(type).Where(inner => inner.IsRequired).Select(inner => inner.Name).ToList()
            : [];
        return required.Count == 0
            ? Form(type, key)
            : new JsonObject { ["allOf"] = new JsonArray(Form(type, key)), ["required"] = Words(required) };
    }

    private static JsonObject Bounded(JsonObject number, SettingKey key)
    {
        foreach (var (isUpper, bound, isExclusive) in KeyShapes.Bounds(key))
        {
            var keyword = isUpper ? "Maximum" : "Minimum";
            number[isExclusive ? "exclusive" + keyword : keyword.ToLowerInvariant()] = bound;
        }

        return number;
    }
}
