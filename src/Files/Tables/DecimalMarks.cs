using BidLab.Markets.Files.Units;

namespace BidLab.Markets.Files.Tables;

/// <summary>Decides whether a column's numbers have a decimal point or a decimal comma.</summary>
internal static class DecimalMarks
{
    private const int RowsSearchedInOtherColumns = 1000;

    /// <summary>The setting decides; then the column's own cells; then other columns; then the delimiter.</summary>
    public static DecimalMark Of(TableColumn column, Table table)
    {
        if ((table.Settings.Decimal ?? ShownBy(column.Cells, table)) is { } known)
        {
            return known;
        }

        var (row, doubtful) = column.Cells.Index()
            .FirstOrDefault(cell => IsMarked(cell.Item, table) && NumberText.IsAmbiguous(cell.Item));
        if (doubtful is null)
        {
            return DecimalMark.Point;
        }

        // An Excel serial or a dotted time is no evidence about other numbers.
        var others = table.Columns.Where(other => other != column && !TimeColumns.IsNameOfTime(other.Name));
        if (ShownBy(others.SelectMany(other => other.Cells.Take(RowsSearchedInOtherColumns)), table) is { } shown)
        {
            return shown;
        }

        // Spreadsheets separate cells with semicolons where the comma is the decimal mark, and with commas elsewhere.
        var hasComma = PlainText.Of(doubtful).Contains(',');
        var mark = (table.Delimiter, hasComma) switch
        {
            (Delimiter.Semicolon, true) => DecimalMark.Comma,
            (Delimiter.Comma, _) or (not Delimiter.Semicolon, false) => DecimalMark.Point,
            _ => throw new InputException(
                column.PlaceOf(row),
                $"{column.Describe(row)}, and nothing shows whether that marks decimals or thousands. "
                + "Set decimal to point or comma."),
        };
        if (hasComma)
        {
            var meaning = mark == DecimalMark.Comma ? "decimals" : "thousands";
            table.Inputs.Notice(
                column.PlaceOf(row),
                $"{column.Describe(row)}; the comma is taken to mark {meaning}. If not, set decimal.");
        }

        return mark;
    }

    private static DecimalMark? ShownBy(IEnumerable<string> cells, Table table) => cells
        .Where(cell => IsMarked(cell, table))
        .Select(NumberText.MarkShownBy)
        .FirstOrDefault(mark => mark is not null);

    // A workbook's true numbers have no mark of their own; only those typed as text do.
    private static bool IsMarked(string cell, Table table) =>
        cell.AsSpan().ContainsAny(".,．，") && !(table.IsWorkbook && NumberText.TryParseStored<double>(cell, out _));
}
