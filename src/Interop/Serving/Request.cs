using System.Text.Json;
using BidLab.Environments;
using BidLab.Markets.Files;

namespace BidLab.Interop.Serving;

/// <summary>One line from the client.</summary>
internal sealed class Request
{
    private static readonly string[] Keys = ["op", "seed", "actions"];

    private readonly JsonElement _message;

    public Request(string line)
    {
        const string Remedy = "Send one JSON object per line, such as {\"op\": \"reset\", \"seed\": 0}.";
        try
        {
            _message = JsonElement.Parse(line);
        }
        catch (JsonException)
        {
            throw new ProtocolException($"the request is not JSON. {Remedy}");
        }

        if (_message.ValueKind != JsonValueKind.Object || Field("op") is not { ValueKind: JsonValueKind.String } op)
        {
            throw new ProtocolException($"the request has no 'op'. {Remedy}");
        }

        Op = op.GetString()!;
        foreach (var key in _message.EnumerateObject().Select(field => field.Name).Where(key => !Keys.Contains(key)))
        {
            throw new ProtocolException($"unknown key '{key}'. {Spelling.Suggest(key, Keys)}");
        }
    }

    public string Op { get; }

    public long Seed => Field("seed") switch
    {
        null => 0,
        { ValueKind: JsonValueKind.Number } seed when seed.TryGetInt64(out var value) => value,
        _ => throw new ProtocolException("'seed' must be a whole number that fits in 64 bits."),
    };

    /// <summary>Writes the actions that are given, and returns the seats whose action is null.</summary>
    public IReadOnlyList<int> ReadActions(IReadOnlyList<Player> players, double[][] actions)
    {
        if (Field("actions") is not { ValueKind: JsonValueKind.Array } given || given.GetArrayLength() != players.Count)
        {
            throw new ProtocolException(
                $"'actions' must list {players.Count} actions, one per player; null for a stand-in.");
        }

        List<int> empty = [];
        var seat = 0;
        foreach (var action in given.EnumerateArray())
        {
            if (action.ValueKind == JsonValueKind.Null)
            {
                empty.Add(seat);
            }
            else
            {
                ReadAction(action, players[seat], actions[seat]);
            }

            seat++;
        }

        return empty;
    }

    /// <summary>A real action beyond its bounds is brought to them, as learners that add noise expect.</summary>
    private static void ReadAction(JsonElement given, Player player, double[] action)
    {
        var space = player.Actions;
        if (given.ValueKind != JsonValueKind.Array || given.GetArrayLength() != space.Size)
        {
            throw new ProtocolException($"the action of '{player.Name}' must be a list of {space.Size} numbers.");
        }

        for (var i = 0; i < action.Length; i++)
        {
            var value = given[i].ValueKind == JsonValueKind.Number ? given[i].GetDouble() : double.NaN;
            if (!double.IsFinite(value))
            {
                throw new ProtocolException($"the action of '{player.Name}' must hold finite numbers.");
            }

            action[i] = space is DiscreteSpace ? value : Math.Clamp(value, space.Low[i], space.High[i]);
        }

        if (!space.Contains(action))
        {
            throw new ProtocolException(
                $"the action of '{player.Name}' must be a whole number from 0 to {space.High[0]}.");
        }
    }

    private JsonElement? Field(string key) => _message.TryGetProperty(key, out var value) ? value : null;
}
