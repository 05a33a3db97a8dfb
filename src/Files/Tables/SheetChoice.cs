namespace BidLab.Markets.Files.Tables;

/// <summary>Chooses among a workbook's sheets, passing over covers and notes.</summary>
internal static class SheetChoice
{
    private enum Content
    {
        NoTable,
        FaultyTable,
        Table,
        ExpectedTable,
    }

    /// <summary>The first sheet with a table of the expected columns, else with any table, else the first.</summary>
    /// <param name="sheets">The name and the first rows of each sheet.</param>
    /// <param name="expected">Names that the header may have.</param>
    /// <returns>The sheet, and whether no other holds a table.</returns>
    public static (string Name, bool IsOnlyTable) Of(List<(string Name, List<RawRow> Rows)> sheets, string[] expected)
    {
        var judged = sheets.ConvertAll(sheet => (sheet.Name, Content: Judge(sheet.Rows, expected)));
        return (judged.MaxBy(sheet => sheet.Content).Name, judged.Count(sheet => sheet.Content >= Content.Table) == 1);
    }

    private static Content Judge(List<RawRow> rows, string[] expected)
    {
        if (rows.Count == 0)
        {
            return Content.NoTable;
        }

        var heading = Heading.Find(rows, expected);
        var header = heading.Names;
        var data = Footer.Trim(rows.Skip(heading.Rows), header, []).ToList();
        var telling = expected.Except([.. TimeColumns.UsualNames, Header.UnnamedValues]);
        var matches = Header.Matches(header, [.. telling.Select(Header.Fold)]);
        bool HoldsNumbers(int cell) => data.Count(row => NumberText.IsNumber(row[cell]))
            > data.Count(row => !NumberText.IsNumber(row[cell]) && !TableColumn.IsMissing(row[cell]));

        // A cover may list pairs such as "Year, 2025", but none of them is a header of words alone.
        var isPair = header.Width == 2 && (StampText.Parse(header[1]) is not null || header[0].EndsWith(':'));
        var hasNumbers = !isPair && Enumerable.Range(0, header.Width).Any(HoldsNumbers);
        var isWide = header.Width >= WideDays.FewestIntervals;
        if (data.Count == 0 || !(hasNumbers || matches > 1))
        {
            return Header.Matches(header, [.. expected.Select(Header.Fold)]) > 0 && header.Width > 1
                ? Content.FaultyTable
                : Content.NoTable;
        }

        return matches > 0 || isWide || (!telling.Any() && StartsWithTimes(header, data[0]))
            ? Content.ExpectedTable
            : Content.Table;
    }

    private static bool StartsWithTimes(RawRow header, RawRow first) =>
        header.Cells.Any(TimeColumns.IsNameOfTime) || StampText.Parse(first[0]) is not null || header.Width == 1;
}
