using System.Buffers;
using System.Text.Json;
using System.Text.Json.Nodes;
using BidLab.Environments;

namespace BidLab.Interop.Serving;

/// <summary>Writes the server's lines, each in one piece and at once.</summary>
internal sealed class Replies(Stream output)
{
    private readonly ArrayBufferWriter<byte> _line = new();

    public void Greet(string variant, Game game, IReadOnlyList<string> standIns) => Send(new JsonObject
    {
        ["protocol"] = GameServer.Protocol,
        ["variant"] = variant,
        ["steps_per_episode"] = game.StepsPerEpisode,
        ["players"] = new JsonArray([.. game.Players.Zip(standIns, Describe)]),
    });

    /// <summary>What the players see; after a step, also what they earned and whether the episode has ended.</summary>
    public void Show(StepResult seen, bool afterStep) => Send(json =>
    {
        json.WriteStartObject();
        json.WriteStartArray("observations");
        foreach (var observation in seen.Observations)
        {
            Write(json, observation);
        }

        json.WriteEndArray();
        if (afterStep)
        {
            json.WritePropertyName("rewards");
            Write(json, seen.Rewards);
            json.WriteBoolean("terminated", seen.Terminated);
            json.WriteBoolean("truncated", seen.Truncated);
        }

        json.WriteEndObject();
    });

    public void Send(JsonObject message) => Send(json => message.WriteTo(json));

    private static JsonObject Describe(Player player, string standIn) => new()
    {
        ["name"] = player.Name,
        ["observations"] = Describe(player.Observations),
        ["actions"] = Describe(player.Actions),
        ["action_labels"] = new JsonArray([.. (player.ActionLabels ?? []).Select(label => (JsonNode)label)]),
        ["truthful_action"] = player.ActionAtMarkup is { } offer ? List(offer(1)) : null,
        ["stand_in"] = standIn,
    };

    private static JsonObject Describe(Space space) => new()
    {
        ["low"] = List(space.Low),
        ["high"] = List(space.High),
        ["discrete"] = space is DiscreteSpace,
    };

    private static JsonArray List(IEnumerable<double> values) => new([.. values.Select(value => (JsonNode)value)]);

    private static void Write(Utf8JsonWriter json, double[] values)
    {
        json.WriteStartArray();
        foreach (var value in values)
        {
            json.WriteNumberValue(value);
        }

        json.WriteEndArray();
    }

    private void Send(Action<Utf8JsonWriter> write)
    {
        _line.ResetWrittenCount();
        using (var json = new Utf8JsonWriter(_line))
        {
            write(json);
        }

        _line.Write("\n"u8);
        output.Write(_line.WrittenSpan);
        output.Flush();
    }
}
