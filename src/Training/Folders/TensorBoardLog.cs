using System.Buffers.Binary;
using System.Numerics;
using BidLab.Markets.Files;
using BidLab.Training.Results;
using Google.Protobuf;

namespace BidLab.Training.Folders;

/// <summary>A run's training curve in TensorBoard's format: <c>Event</c> messages, each framed as a TFRecord.</summary>
internal sealed class TensorBoardLog(string folder)
{
    public const string FileName = "events.out.tfevents.0.bidlab";

    private readonly string _path = Path.Combine(folder, FileName);

    /// <summary>
    /// Starts the file anew with the points so far, which also drops any written after the checkpoint.
    /// </summary>
    public void Start(IEnumerable<CurvePoint> curve)
    {
        var version = Message(output =>
        {
            WriteWallTime(output);
            output.WriteTag(3, WireFormat.WireType.LengthDelimited);
            output.WriteString("brain.Event:2");
        });
        AtomicFile.Write(_path, [.. curve.Select(Event).Prepend(version).SelectMany(Record)]);
    }

    /// <summary>Appends rather than replaces, because TensorBoard keeps the file open while it follows a run.</summary>
    public void Add(CurvePoint point)
    {
        try
        {
            File.AppendAllBytes(_path, Record(Event(point)));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new StorageException(_path, error);
        }
    }

    private static IEnumerable<(string Tag, double Value)> Scalars(CurvePoint point)
    {
        if (point.NashGap is { } gap)
        {
            yield return ("nash_gap", gap);
        }

        foreach (var player in point.Players)
        {
            yield return ($"profit/{player.Name}", player.Profit);
            yield return ($"best_response_gain/{player.Name}", player.BestResponseGain);
            foreach (var (index, action) in player.MeanAction.Index())
            {
                var dimension = player.MeanAction.Count > 1 ? $"/{index + 1}" : "";
                yield return ($"mean_action/{player.Name}{dimension}", action);
            }
        }
    }

    // Event { double wall_time = 1; int64 step = 2; string file_version = 3; Summary summary = 5; }
    private static ByteString Event(CurvePoint point) => Message(output =>
    {
        WriteWallTime(output);
        output.WriteTag(2, WireFormat.WireType.Varint);
        output.WriteInt64(point.Episode);
        output.WriteTag(5, WireFormat.WireType.LengthDelimited);
        output.WriteBytes(Summary(point));
    });

    // Summary { repeated Value value = 1; }
    private static ByteString Summary(CurvePoint point) => Message(output =>
    {
        foreach (var (tag, value) in Scalars(point))
        {
            output.WriteTag(1, WireFormat.WireType.LengthDelimited);
            output.WriteBytes(Value(tag, value));
        }
    });

    // Value { string tag = 1; float simple_value = 2; }
    private static ByteString Value(string tag, double value) => Message(output =>
    {
        output.WriteTag(1, WireFormat.WireType.LengthDelimited);
        output.WriteString(tag);
        output.WriteTag(2, WireFormat.WireType.Fixed32);
        output.WriteFloat((float)value);
    });

    private static void WriteWallTime(CodedOutputStream output)
    {
        output.WriteTag(1, WireFormat.WireType.Fixed64);
        output.WriteDouble((DateTime.UtcNow - DateTime.UnixEpoch).TotalSeconds);
    }

    private static ByteString Message(Action<CodedOutputStream> write)
    {
        using var bytes = new MemoryStream();
        using (var output = new CodedOutputStream(bytes, bufferSize: 128, leaveOpen: true))
        {
            write(output);
        }

        return ByteString.CopyFrom(bytes.ToArray());
    }

    // The length, its checksum, the message, and its checksum.
    private static byte[] Record(ByteString message)
    {
        var record = new byte[message.Length + 16].AsSpan();
        BinaryPrimitives.WriteInt64LittleEndian(record, message.Length);
        BinaryPrimitives.WriteUInt32LittleEndian(record[8..], MaskedCrc(record[..8]));
        message.Span.CopyTo(record[12..]);
        BinaryPrimitives.WriteUInt32LittleEndian(record[^4..], MaskedCrc(message.Span));
        return record.ToArray();
    }

    private static uint MaskedCrc(ReadOnlySpan<byte> bytes)
    {
        var crc = uint.MaxValue;
        foreach (var value in bytes)
        {
            crc = BitOperations.Crc32C(crc, value);
        }

        return BitOperations.RotateRight(~crc, 15) + 0xA282EAD8;
    }
}
