using System.Buffers;
using System.Globalization;
using System.Text;
using BidLab.Markets.Files.Tables;

namespace BidLab.Interop.Billing;

/// <summary>
/// Writes millions of CSV rows without allocating: each text is escaped once, and numbers go straight out.
/// </summary>
internal sealed class CsvLines : IDisposable
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\t\r\n");

    private readonly StreamWriter _writer;
    private readonly Dictionary<string, string> _escaped = new(ReferenceEqualityComparer.Instance);
    private bool _isInRow;

    /// <param name="path">A new file.</param>
    /// <param name="header">The names of its columns.</param>
    /// <param name="isAscii">Otherwise it gets a byte order mark, without which Excel misreads other scripts.</param>
    public CsvLines(string path, IEnumerable<string> header, bool isAscii)
    {
        var stream = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
        _writer = new StreamWriter(stream, new UTF8Encoding(!isAscii), bufferSize: 1 << 14);
        _writer.Write(string.Join(',', header) + "\r\n");
    }

    /// <summary>A user's text, which stays text in a spreadsheet.</summary>
    public CsvLines Text(string text)
    {
        if (!_escaped.TryGetValue(text, out var cell))
        {
            cell = Csv.Cell(text);
            cell = cell.AsSpan().ContainsAny(NeedQuotes) ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell;
            _escaped[text] = cell;
        }

        return Plain(cell);
    }

    /// <summary>A cell that needs no escaping.</summary>
    public CsvLines Plain(ReadOnlySpan<char> cell)
    {
        if (_isInRow)
        {
            _writer.Write(',');
        }

        _writer.Write(cell);
        _isInRow = true;
        return this;
    }

    /// <summary>A number in a given format, or else with all its digits and no zeros at the end.</summary>
    public CsvLines Number(decimal value, string? format = null)
    {
        Span<char> digits = stackalloc char[48];
        value.TryFormat(digits, out var length, format, CultureInfo.InvariantCulture);
        var cell = digits[..length];
        return Plain(format is null && value.Scale > 0 ? cell.TrimEnd('0').TrimEnd('.') : cell);
    }

    public void EndRow()
    {
        _writer.Write("\r\n");
        _isInRow = false;
    }

    public void Dispose() => _writer.Dispose();
}
