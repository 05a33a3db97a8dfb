using System.Globalization;
using System.Text;
using CsvHelper;

namespace BidLab.Markets.Files.Tables;

/// <summary>Writes CSV that a spreadsheet reads as it was meant.</summary>
internal static class Csv
{
    /// <summary>A cell as text. A name that a spreadsheet would run as a formula gets a leading apostrophe.</summary>
    public static string Cell(object? value) => value switch
    {
        string text when text.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] => $"'{text}",
        double number => double.IsFinite(number) ? (number + 0.0).ToString(CultureInfo.InvariantCulture) : "",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    /// <summary>The byte-order mark makes spreadsheets read names in any script.</summary>
    public static string Text(IEnumerable<IEnumerable<object?>> rows)
    {
        using var text = new StringWriter();
        using (var csv = new CsvWriter(text, CultureInfo.InvariantCulture, leaveOpen: true))
        {
            foreach (var row in rows)
            {
                foreach (var cell in row)
                {
                    csv.WriteField(Cell(cell));
                }

                csv.NextRecord();
            }
        }

        var content = text.ToString();
        return Ascii.IsValid(content) ? content : '\uFEFF' + content;
    }
}
