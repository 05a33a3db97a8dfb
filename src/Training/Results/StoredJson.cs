using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Unicode;
using BidLab.Environments.Results;
using BidLab.Markets;
using BidLab.Markets.Files;

namespace BidLab.Training.Results;

/// <summary>The JSON files of a run folder. Each carries the folder's format, and numbers survive exactly.</summary>
internal static class StoredJson
{
    public const int Format = 1;

    public static JsonSerializerOptions Options { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        NewLine = "\n",
        Converters = { new TableConverter() },
    };

    public static void Write<T>(string path, T content, bool indented = false) => AtomicFile.Write(path, stream =>
    {
        var layout = new JsonWriterOptions { Indented = indented, NewLine = "\n", Encoder = Options.Encoder };
        using var writer = new Utf8JsonWriter(stream, layout);
        JsonSerializer.Serialize(writer, new Versioned<T>(Format, content), Options);
    });

    /// <exception cref="InvalidDataException">The file is damaged.</exception>
    public static T Read<T>(string path)
    {
        try
        {
            using var document = JsonDocument.Parse(File.ReadAllBytes(path));
            CheckFormat(path, document.RootElement.GetProperty("format").GetInt32());
            return document.RootElement.GetProperty("content").Deserialize<T>(Options) ?? throw new JsonException();
        }
        catch (Exception error) when (error
            is JsonException or KeyNotFoundException or InvalidOperationException
            or FormatException or ArgumentException)
        {
            throw new InvalidDataException($"{path} is damaged.", error);
        }
    }

    public static void CheckFormat(string path, int format)
    {
        if (format > Format)
        {
            throw new InputException(
                new Place(path),
                $"a newer BidLab wrote this in format {format}, and this one reads format {Format}. Upgrade BidLab.");
        }
    }

    private sealed record Versioned<T>(int Format, T Content);

    private sealed record StoredTable(
        string Name, IReadOnlyList<string> Columns, IEnumerable<IEnumerable<object?>> Rows);

    // JSON has no word for a number that is not finite, so such a cell is stored as empty.
    private sealed class TableConverter : JsonConverter<ResultTable>
    {
        public override ResultTable Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var stored = JsonSerializer.Deserialize<StoredTable>(ref reader, options)!;
            var table = new ResultTable(stored.Name, stored.Columns);
            foreach (var row in stored.Rows)
            {
                table.Add([.. row.Select(Cell)]);
            }

            return table;
        }

        public override void Write(Utf8JsonWriter writer, ResultTable value, JsonSerializerOptions options)
        {
            var rows = value.Rows.Select(row => row.Cells.Select(c => c is double x && !double.IsFinite(x) ? null : c));
            JsonSerializer.Serialize(writer, new StoredTable(value.Name, value.Columns, rows), options);
        }

        private static object? Cell(object? stored) => stored switch
        {
            JsonElement { ValueKind: JsonValueKind.Number } number => number.GetDouble(),
            JsonElement text => text.GetString(),
            _ => null,
        };
    }
}
