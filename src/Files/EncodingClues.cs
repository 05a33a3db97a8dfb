using System.Buffers;
using System.Text;

namespace BidLab.Markets.Files;

/// <summary>Tells encodings apart in a file that has no byte-order mark.</summary>
internal static class EncodingClues
{
    private const int SampleBytes = 1 << 16;

    /// <summary>In UTF-16, digits and separators have a zero byte, always on the same side.</summary>
    public static Encoding? Utf16(ReadOnlySpan<byte> bytes)
    {
        var sample = bytes[..Math.Min(bytes.Length, SampleBytes)];
        var zeros = new int[2];
        for (var i = 0; i < sample.Length; i++)
        {
            zeros[i % 2] += sample[i] == 0 ? 1 : 0;
        }

        if (zeros.Max() * 8 <= sample.Length)
        {
            return null;
        }

        return zeros[1] > zeros[0] ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }

    /// <summary>
    /// Other encodings seldom make valid UTF-8 by chance, so a few faults among much of it are damage.
    /// </summary>
    public static bool IsMostlyUtf8(ReadOnlySpan<byte> bytes)
    {
        var (valid, invalid) = (0, 0);
        for (var rest = NextBeyondAscii(bytes); !rest.IsEmpty && valid + invalid < SampleBytes;)
        {
            var isValid = Rune.DecodeFromUtf8(rest, out _, out var length) == OperationStatus.Done;
            (valid, invalid) = isValid ? (valid + 1, invalid) : (valid, invalid + 1);
            rest = NextBeyondAscii(rest[length..]);
        }

        return valid > 4 * invalid;
    }

    /// <summary>
    /// Common Chinese characters are two high bytes. A Western accented letter is one, and where two meet, as in
    /// "Größe", they stand inside a word.
    /// </summary>
    public static bool IsChinese(ReadOnlySpan<byte> bytes)
    {
        var (chinese, western) = (0, 0);
        for (var rest = NextBeyondAscii(bytes); !rest.IsEmpty && chinese + western < SampleBytes;)
        {
            var start = bytes.Length - rest.Length;
            var isInWord = start > 0 && char.IsAsciiLetter((char)bytes[start - 1])
                && rest is [>= 0xC0, >= 0xDF, < 0x80, ..];
            var (isChinese, length) = rest switch
            {
                _ when isInWord => (false, 2),
                [>= 0x81, >= 0x80 and < 0xFF, ..] and not [0xA0, 0x80, ..] => (true, 2),
                [>= 0x81, >= (byte)'0' and <= (byte)'9', >= 0x81, >= (byte)'0' and <= (byte)'9', ..] => (true, 4),
                _ => (false, 1),
            };
            (chinese, western) = isChinese ? (chinese + 1, western) : (chinese, western + 1);
            rest = NextBeyondAscii(rest[length..]);
        }

        return chinese > western;
    }

    private static ReadOnlySpan<byte> NextBeyondAscii(ReadOnlySpan<byte> bytes) =>
        bytes.IndexOfAnyExceptInRange((byte)0, (byte)0x7F) is >= 0 and var next ? bytes[next..] : [];
}
