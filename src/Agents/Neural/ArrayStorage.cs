using System.Runtime.InteropServices;

namespace BidLab.Agents.Neural;

/// <summary>Arrays in a checkpoint: the length, then the exact bits.</summary>
internal static class ArrayStorage
{
    public static void WriteArray<T>(this BinaryWriter writer, ReadOnlySpan<T> values)
        where T : unmanaged
    {
        writer.Write(values.Length);
        writer.Write(MemoryMarshal.AsBytes(values));
    }

    /// <summary>Fills an array of the length that was written.</summary>
    public static void ReadArray<T>(this BinaryReader reader, Span<T> values)
        where T : unmanaged
    {
        if (reader.ReadInt32() != values.Length)
        {
            throw new InvalidDataException(
                "the saved networks do not fit these players: their observations, actions or settings differ.");
        }

        reader.ReadExactly(MemoryMarshal.AsBytes(values));
    }
}
