using System.Globalization;
using System.IO.Compression;
using ExcelDataReader;

namespace BidLab.Markets.Files.Tables;

/// <summary>The rows of an Excel sheet, with numbers and dates written as in a clean CSV file.</summary>
internal static class Workbook
{
    // Excel holds a time of day as a date just after this one.
    private static readonly DateTime DayZero = new(1899, 12, 31);

    public static bool Is(byte[] bytes) => bytes is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static IEnumerable<RawRow> Rows(byte[] bytes, TableSettings settings, Inputs inputs)
    {
        var file = new Place(settings.File.Resolved);
        using var reader = Guarded(file, () => Open(bytes, file));
        Guarded(file, () => FindSheet(reader, settings.Sheet, file, inputs));
        var cells = 0L;
        for (var line = 1; Guarded(file, () => NextRow(reader)) is { } row; line++)
        {
            cells += row.Length;
            if (line > settings.MostRows + Header.SearchedRows || cells > Limits.TableCells)
            {
                throw Table.TooLarge(settings);
            }

            if (row.Any(cell => cell.Length > 0))
            {
                yield return new RawRow(line, row);
            }
        }
    }

    private static IExcelDataReader Open(byte[] bytes, Place file)
    {
        if (bytes[0] == 'P')
        {
            using var archive = new ZipArchive(new MemoryStream(bytes));
            if (archive.Entries.Sum(entry => entry.Length) > Limits.TableBytes)
            {
                throw new InputException(
                    file, $"the workbook unpacks to over {Limits.TableBytes >> 20} MB. Save the sheet as CSV.");
            }
        }

        TextFile.AllowCodePages();
        return ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
    }

    private static string FindSheet(IExcelDataReader reader, string? sheet, Place file, Inputs inputs)
    {
        var names = new List<string>();
        do
        {
            if (sheet is null ? reader.VisibleState == "visible" : Header.Fold(reader.Name) == Header.Fold(sheet))
            {
                if (sheet is null && reader.ResultsCount > 1)
                {
                    inputs.Notice(file, $"read the sheet '{reader.Name}'. Set sheet to choose another.");
                }

                return reader.Name;
            }

            names.Add(reader.Name);
        }
        while (reader.NextResult());

        throw new InputException(file, $"there is no sheet '{sheet}'. {Spelling.Suggest(sheet ?? "", names)}");
    }

    private static string[]? NextRow(IExcelDataReader reader) =>
        reader.Read() ? [.. Enumerable.Range(0, reader.FieldCount).Select(cell => Text(reader.GetValue(cell)))] : null;

    // Excel keeps 15 digits. Those beyond are binary noise, which must not reach decimal money.
    private static string Text(object? value) => value switch
    {
        double number => number.ToString("G15", CultureInfo.InvariantCulture),
        DateTime { Year: <= 1900 } time => Clock(time - DayZero),
        DateTime time => time.AddSeconds(0.5).ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
        TimeSpan time => Clock(time),
        _ => RawRow.Trim(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""),
    };

    private static string Clock(TimeSpan time)
    {
        var seconds = (long)Math.Round(time.TotalSeconds);
        return $"{seconds / 3600:00}:{seconds / 60 % 60:00}:{seconds % 60:00}";
    }

    // The library meets a damaged file with exceptions of every kind.
    private static T Guarded<T>(Place file, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not InputException)
        {
            throw new InputException(
                file, $"the workbook cannot be read: {error.Message} Save it again as .xlsx, without a password.");
        }
    }
}
