using System.Globalization;
using BidLab.Environments.Results;
using BidLab.Reports.Content;
using CsvHelper;

namespace BidLab.Reports.Page;

/// <summary>The numbers behind a plot or table as CSV, unrounded. Shares are fractions, as in summary.json.</summary>
internal static class CsvText
{
    /// <summary>A tidy row per point. A column that no point uses is left out.</summary>
    public static string Of(Chart chart)
    {
        var points =
            from panel in chart.Panels
            from series in panel.Series
            from point in series.Points
            select new object?[]
            {
                panel.Title, series.Name, series.ColourOf, point.Category,
                double.IsFinite(point.X) ? Heading(panel.X.Label, panel.X.Unit) : null, point.X,
                Heading(panel.Y.Label, panel.Y.Unit), point.Y, point.Low, point.High,
            };
        object?[][] rows = [.. points];
        object?[] header = ["panel", "series", "of", "category", "x_axis", "x", "y_axis", "y", "low", "high"];
        int[] used = [.. Enumerable.Range(0, header.Length).Where(column => rows.Any(row => Field(row[column]).Length > 0))];
        return Write(rows.Prepend(header).Select(row => used.Select(column => row[column])));
    }

    /// <summary>A column of estimates is followed by the ends of their intervals.</summary>
    public static string Of(TextTable table)
    {
        List<IEnumerable<object?>> columns = [];
        foreach (var (index, column) in table.Columns.Index())
        {
            object?[] cells = [.. table.Rows.Select(row => row[index])];
            var estimates = cells.Select(TextTable.EstimateIn).ToList();
            columns.Add([Heading(column.Label, column.Unit), .. cells.Select((cell, row) => estimates[row]?.Mean ?? cell)]);
            if (estimates.Any(estimate => estimate?.Count > 1))
            {
                columns.Add([$"{column.Label}, 95% low", .. estimates.Select(estimate => estimate?.Low)]);
                columns.Add([$"{column.Label}, 95% high", .. estimates.Select(estimate => estimate?.High)]);
            }

            if (cells.Any(cell => cell is LowerBound))
            {
                columns.Add([$"{column.Label} is a lower bound", .. cells.Select(cell => cell is LowerBound ? "true" : "false")]);
            }
        }

        return Write(Enumerable.Range(0, table.Rows.Count + 1).Select(row => columns.Select(column => column.ElementAt(row))));
    }

    private static string Heading(string label, string unit) => Figures.Heading(label, unit == Metric.Share ? "fraction" : unit);

    /// <summary>An apostrophe stops a spreadsheet from running text that starts like a formula.</summary>
    private static string Field(object? cell) => cell switch
    {
        double number when double.IsFinite(number) => number.ToString(CultureInfo.InvariantCulture),
        string text => text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? "'" + text : text,
        _ => "",
    };

    /// <summary>The byte-order mark makes spreadsheets read names in any script.</summary>
    private static string Write(IEnumerable<IEnumerable<object?>> rows)
    {
        using var text = new StringWriter();
        using (var csv = new CsvWriter(text, CultureInfo.InvariantCulture, leaveOpen: true))
        {
            foreach (var row in rows)
            {
                foreach (var cell in row)
                {
                    csv.WriteField(Field(cell));
                }

                csv.NextRecord();
            }
        }

        return "\uFEFF" + text;
    }
}
