using System.Text;
using System.Text.Unicode;

namespace BidLab.Markets.Files;

/// <summary>
/// The one decoder of text files: UTF-8, UTF-16, UTF-32, GB18030 and Windows-1252, or any that is named.
/// </summary>
internal static class TextFile
{
    private const int EndOfFileMark = 0x1A;

    static TextFile() => AllowCodePages();

    public static void AllowCodePages() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>A file's text, with every line ending made a line feed.</summary>
    public static string Read(FilePath file, Inputs inputs, long mostBytes = Limits.DocumentBytes)
    {
        var utf8 = ToUtf8(inputs.ReadBytes(file, mostBytes), new Place(file.Resolved), inputs);
        return Encoding.UTF8.GetString(utf8).Replace("\r\n", "\n").Replace('\r', '\n');
    }

    /// <summary>Text as UTF-8 without a mark. It is not copied if it is that already.</summary>
    public static ArraySegment<byte> ToUtf8(byte[] bytes, Place place, Inputs inputs, string? encodingName = null)
    {
        var encoding = Marked(bytes) ?? Named(encodingName, place) ?? Detect(bytes, place, inputs);
        var content = new ArraySegment<byte>(bytes);
        if (encoding.CodePage != Encoding.UTF8.CodePage || !Utf8.IsValid(bytes))
        {
            content = Convert(bytes, encoding, place);
        }

        while (content.AsSpan().StartsWith(Encoding.UTF8.Preamble))
        {
            content = content[Encoding.UTF8.Preamble.Length..];
        }

        content = content[..content.AsSpan().TrimEnd((byte)EndOfFileMark).Length];
        return content.AsSpan().Contains((byte)0)
            ? throw new InputException(place, "this is not a text file. Save it as UTF-8 text.")
            : content;
    }

    private static Encoding? Marked(byte[] bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => Encoding.GetEncoding("utf-32BE"),
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    private static Encoding? Named(string? name, Place place)
    {
        try
        {
            return name is null ? null : Encoding.GetEncoding(name.ToUpperInvariant() switch
            {
                "UTF8" => "utf-8",
                "CP936" or "GBK" or "GB2312" => "gb18030",
                ['C', 'P', '1', '2', ..] => "windows-" + name[2..],
                _ => name,
            });
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                place, $"unknown encoding '{name}'. Use a name such as utf-8, gb18030, big5 or windows-1252.");
        }
    }

    private static Encoding Detect(byte[] bytes, Place place, Inputs inputs)
    {
        if (EncodingClues.Utf16(bytes) is { } wide)
        {
            return wide;
        }

        if (Utf8.IsValid(bytes) || EncodingClues.IsMostlyUtf8(bytes))
        {
            return Encoding.UTF8;
        }

        var name = EncodingClues.IsChinese(bytes) ? "gb18030" : "windows-1252";
        inputs.Notice(place, $"read as {name}. If names look wrong, save it as UTF-8 or give a table its encoding.");
        return Encoding.GetEncoding(name);
    }

    private static byte[] Convert(byte[] bytes, Encoding encoding, Place place)
    {
        var strict = Encoding.GetEncoding(
            encoding.CodePage, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        try
        {
            using var decoded = Encoding.CreateTranscodingStream(new MemoryStream(bytes), strict, Encoding.UTF8);
            using var utf8 = new MemoryStream(bytes.Length);
            decoded.CopyTo(utf8);
            return utf8.ToArray();
        }
        catch (DecoderFallbackException)
        {
            throw new InputException(
                place with { Line = FirstBadLine(bytes, encoding) },
                $"this is not valid {encoding.WebName} text. Save it as UTF-8, or give a table its encoding.");
        }
    }

    private static int FirstBadLine(byte[] bytes, Encoding encoding)
    {
        var marking = Encoding.GetEncoding(
            encoding.CodePage, EncoderFallback.ReplacementFallback, new DecoderReplacementFallback("\uFFFD"));
        using var reader = new StreamReader(new MemoryStream(bytes), marking);
        var line = 1;
        for (var next = reader.Read(); next is >= 0 and not '\uFFFD'; next = reader.Read())
        {
            line += next == '\n' ? 1 : 0;
        }

        return line;
    }
}
