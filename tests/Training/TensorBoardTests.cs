using System.Buffers.Binary;
using BidLab.Training.Folders;

namespace BidLab.Tests.Training;

public sealed class TensorBoardTests
{
    [Fact]
    public void The_curve_of_a_resumed_run_parses_with_TensorBoards_own_message_types()
    {
        using var bench = new Bench("training: {episodes: 100, curve_points: 4}");
        bench.Interrupt("out", 60);
        bench.Resume("out");

        var file = File.ReadAllBytes(bench.PathOf($"out/runs/default/seed-0/{TensorBoardLog.FileName}"));
        var events = Records(file).Select(record => Tensorboard.Event.Parser.ParseFrom(record)).ToList();

        Assert.Equal("brain.Event:2", events[0].FileVersion);
        Assert.Equal([0, 25, 50, 75, 100], events.Skip(1).Select(point => point.Step));

        // Both firms start at a quantity of 1, so the price is 7. The best reply, 4, earns 16.
        var first = events[1].Summary.Value.ToDictionary(value => value.Tag, value => value.SimpleValue);
        Assert.Equal(
            (9 / 7f, 7f, 9f, 1f),
            (first["nash_gap"], first["profit/A"], first["best_response_gain/B"], first["mean_action/B"]));
    }

    private static IEnumerable<byte[]> Records(byte[] file)
    {
        for (var at = 0; at < file.Length;)
        {
            var length = (int)BinaryPrimitives.ReadInt64LittleEndian(file.AsSpan(at));
            var record = file[(at + 12)..(at + 12 + length)];
            Assert.Equal(MaskedCrc(file[at..(at + 8)]), BitConverter.ToUInt32(file, at + 8));
            Assert.Equal(MaskedCrc(record), BitConverter.ToUInt32(file, at + 12 + length));
            yield return record;
            at += length + 16;
        }
    }

    // CRC-32C bit by bit, from its polynomial.
    private static uint MaskedCrc(byte[] bytes)
    {
        var crc = 0xFFFFFFFF;
        foreach (var value in bytes)
        {
            crc ^= value;
            for (var bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * 0x82F63B78);
            }
        }

        crc = ~crc;
        return ((crc >> 15) | (crc << 17)) + 0xA282EAD8;
    }
}
