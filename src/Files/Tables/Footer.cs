using System.Text.RegularExpressions;
using BidLab.Markets.Files.Units;

namespace BidLab.Markets.Files.Tables;

/// <summary>
/// Tells totals and notes under a table from its data. A row that could be faulty data is kept, so that it is refused.
/// </summary>
internal sealed partial class Footer
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture;
    private const int MostRows = 200;
    private const int MostNamed = 3;
    private const int LongestShown = 40;
    private const int WordsOfASentence = 4;

    private readonly RawRow _header;
    private readonly RawRow _first;
    private readonly int[] _timeCells;
    private readonly int[] _wordCells;

    private Footer(RawRow header, RawRow first)
    {
        (_header, _first) = (header, first);

        // The days of a contract may be blank, so a bare date counts only under the name of a time.
        bool HoldsTime(int cell) => TimeColumns.IsNameOfTime(header[cell])
            ? IsTime(first[cell])
            : !NumberText.IsNumber(first[cell]) && StampText.Parse(first[cell]) is { } stamp
                && (cell == 0 || stamp.Clock > TimeSpan.Zero || header.Width == 2);
        _timeCells = [.. Enumerable.Range(0, header.Width).Where(HoldsTime)];
        _wordCells = [.. Enumerable.Range(0, header.Width).Where(cell => IsWord(first[cell]))];
    }

    /// <summary>The rows of data. Those of the footer go to <paramref name="leftOut"/>, once all are read.</summary>
    public static IEnumerable<RawRow> Trim(IEnumerable<RawRow> rows, RawRow header, List<RawRow> leftOut)
    {
        var (last, footer) = (new Queue<RawRow>(), (Footer?)null);
        foreach (var row in rows)
        {
            footer ??= new Footer(header, row);
            last.Enqueue(row);
            if (last.Count > MostRows)
            {
                yield return last.Dequeue();
            }
        }

        var tail = last.ToList();
        var start = footer?.StartIn(tail) ?? 0;
        leftOut.AddRange(tail[start..]);
        foreach (var row in tail[..start])
        {
            yield return row;
        }
    }

    public static string Describe(List<RawRow> rows)
    {
        var named = rows.Take(MostNamed).Select(row => $"row {row.Line} ('{Start(row)}')");
        var more = rows.Count > MostNamed ? $" and {rows.Count - MostNamed} more, to row {rows[^1].Line}" : "";
        return $"left out as totals or notes under the table: {string.Join(", ", named)}{more}.";
    }

    private static string Start(RawRow row)
    {
        var text = row.Cells.First(cell => cell.Length > 0).ReplaceLineEndings(" ");
        return text.Length > LongestShown ? text[..LongestShown] + "..." : text;
    }

    private static bool IsTime(string cell) => NumberText.IsNumber(cell) || StampText.Parse(cell) is not null;

    private static bool IsWord(string cell) => !TableColumn.IsMissing(cell) && !IsTime(cell);

    // The earliest row from which all are totals or notes. Below an empty row, plain words count as a note too.
    private int StartIn(List<RawRow> rows)
    {
        var (start, isSetOff) = (rows.Count, false);
        for (var position = 1; position < rows.Count; position++)
        {
            isSetOff |= rows[position].Line > rows[position - 1].Line + 1;
            var row = rows[position];
            var isFooter = row.Width > 0 && !IsLikeData(row) && (IsTotal(row) || IsNote(row, isSetOff));
            start = isFooter ? Math.Min(start, position) : rows.Count;
            isSetOff &= isFooter;
        }

        return start;
    }

    private bool HasTime(RawRow row) => _timeCells.Any(cell => IsTime(row[cell]));

    // A contract called "Peak hedge for March" has parties and numbers where the first row has them.
    private bool IsLikeData(RawRow row) => _wordCells.Count(cell => IsWord(row[cell])) > 1
        && row.Cells.Index().Any(cell => NumberText.IsNumber(cell.Item) && !IsWord(_first[cell.Index]))
        && !Introduction().IsMatch(PlainText.Of(row[0]));

    // A firm may be called Total, but then its row has a time, or other words such as its role.
    private bool IsTotal(RawRow row)
    {
        var words = row.Cells.Where(cell => !TableColumn.IsMissing(cell) && !NumberText.IsNumber(cell)).ToList();
        if (_timeCells.Length == 0)
        {
            var isInNumbers = words.Count > 0 && NumberText.IsNumber(_first[Array.IndexOf(row.Cells, words[0])]);
            return words is [var label] && row.Cells.Any(NumberText.IsNumber)
                && (Sum().IsMatch(label) || (isInNumbers && Summary().IsMatch(label)));
        }

        var inPlaceOfTime = row[_timeCells[0]];
        return !HasTime(row)
            && (words.Any(Summary().IsMatch) || (words.Contains(inPlaceOfTime) && !inPlaceOfTime.Any(char.IsDigit)));
    }

    private bool IsNote(RawRow row, bool isSetOff)
    {
        var filled = row.Cells.Where(cell => cell.Length > 0).ToList();
        var isIntroduced = Introduction().IsMatch(PlainText.Of(filled[0]));
        var isSentence = filled[0].Split(' ').Length >= WordsOfASentence;
        if (_timeCells.Length > 0)
        {
            return !HasTime(row) && filled[0].Any(letter => !char.IsDigit(letter))
                && (isIntroduced || isSentence || (!filled.Any(NumberText.IsNumber) && !IsCutShort(row)));
        }

        if (filled is [var only] && !NumberText.IsNumber(only) && !TableColumn.IsMissing(only))
        {
            var isOfNumbers = _first.Cells.All(NumberText.IsNumber);
            return isIntroduced || ((_header.Width > 1 || isOfNumbers) && (isSetOff || isSentence || only[0] is '*'));
        }

        return isIntroduced || (isSetOff && isSentence && (row.Width != _first.Width || filled[^1].EndsWith('.')));
    }

    // A file that ends in the middle of a time has lost data.
    private bool IsCutShort(RawRow row) =>
        row[_timeCells[0]] is [>= '0' and <= '9', ..] time && time.Count(char.IsLetter) < 2;

    [GeneratedRegex("^((grand )?totals?|sum|summe|gesamt|合计|总计) ?:?$", Options)]
    private static partial Regex Sum();

    [GeneratedRegex(
        @"\b(totals?|subtotal|sum|average|avg|mean|max(imum)?|min(imum)?|peak|count|\w*summe|gesamt|mittelwert)\b"
        + "|合计|总计|小计|平均|最大|最小",
        Options)]
    private static partial Regex Summary();

    [GeneratedRegex(
        @"^((data )?sources?|notes?|remarks?|comments?|disclaimer|generated|exported|created|quelle|hinweise?|stand"
        + @"|备?注|说明|(数据)?来源)( on| at| by)? ?:|^(©|copyright\b|[*#]+ )",
        Options)]
    private static partial Regex Introduction();
}
