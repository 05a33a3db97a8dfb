using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace BidLab.Markets.Files.Tables;

/// <summary>The rows of a CSV file, whatever separates its cells.</summary>
internal sealed partial class DelimitedText
{
    private const int SampleRows = 60;

    // A comma is the likeliest to stand inside cells, so it loses a tie.
    private static readonly Delimiter[] Candidates =
        [Delimiter.Tab, Delimiter.Semicolon, Delimiter.Bar, Delimiter.Comma];

    private readonly ArraySegment<byte> _utf8;
    private readonly Place _file;

    public DelimitedText(ArraySegment<byte> utf8, TableSettings settings)
    {
        _utf8 = utf8;
        _file = new Place(settings.File.Resolved);
        RefuseExcess(settings);
        Delimiter = settings.Delimiter ?? Detect();
    }

    public Delimiter Delimiter { get; }

    public IEnumerable<RawRow> Rows() => Rows(Delimiter, isStrict: true);

    private static char Symbol(Delimiter delimiter) => ",;\t|"[(int)delimiter];

    [GeneratedRegex(@"^-?[0-9.]+$")]
    private static partial Regex Digits();

    private IEnumerable<RawRow> Rows(Delimiter delimiter, bool isStrict)
    {
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = Symbol(delimiter).ToString(),
            BadDataFound = null,
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            BufferSize = 1 << 16,
        };
        using var parser = new CsvParser(
            new StreamReader(new MemoryStream(_utf8.Array!, _utf8.Offset, _utf8.Count)), configuration);
        for (var line = 1; parser.Read(); line = parser.RawRow + 1)
        {
            if (isStrict && parser.RawRow > line && parser.RawRecord.AsSpan().Count('"') % 2 == 1)
            {
                throw new InputException(_file with { Line = line }, "a quote in this row is never closed. Close it.");
            }

            var cells = new string[parser.Count];
            for (var cell = 0; cell < cells.Length; cell++)
            {
                cells[cell] = RawRow.Trim(parser[cell]);
            }

            // A lone "" is how a blank cell is written in a table of one column.
            var row = new RawRow(line, cells);
            if (row.Width > 0 || (cells.Length == 1 && parser.RawRecord.Contains('"')))
            {
                yield return row;
            }
        }
    }

    // The delimiter is the one that splits the most rows into the same number of cells.
    private Delimiter Detect()
    {
        var samples = Candidates.ToDictionary(
            candidate => candidate, candidate => Rows(candidate, isStrict: false).Take(SampleRows).ToList());
        int Agreement(Delimiter candidate) => samples[candidate]
            .Where(row => row.Cells.Length > 1)
            .CountBy(row => row.Cells.Length)
            .Select(group => group.Value)
            .DefaultIfEmpty()
            .Max();

        var best = Candidates.MaxBy(Agreement);
        if (Agreement(best) == 0)
        {
            return Delimiter.Comma;
        }

        // Under a header of one cell, 1,5 is a number and not two.
        var isOneColumn = best == Delimiter.Comma
            && samples[best] is [{ Cells.Length: 1 }, ..] rows
            && rows.Where(row => row.Cells.Length > 1).All(row => row.Cells is [var whole, var fraction]
                && Digits().IsMatch(whole) && Digits().IsMatch(fraction));
        return isOneColumn ? Delimiter.Tab : best;
    }

    private void RefuseExcess(TableSettings settings)
    {
        var text = _utf8.AsSpan();
        var rows = Math.Max(text.Count((byte)'\n'), text.Count((byte)'\r'));
        var separators = Candidates.Max(candidate => _utf8.AsSpan().Count((byte)Symbol(candidate)));
        if (rows > settings.MostRows + Header.SearchedRows || rows + separators > Limits.TableCells)
        {
            throw Table.TooLarge(settings);
        }

        for (; text.Length > Limits.RowBytes; text = text[(text[..Limits.RowBytes].LastIndexOfAny("\r\n"u8) + 1)..])
        {
            if (!text[..Limits.RowBytes].ContainsAny("\r\n"u8))
            {
                throw new InputException(_file, $"a row is over {Limits.RowBytes >> 20} MB long. Is this a table?");
            }
        }
    }
}
