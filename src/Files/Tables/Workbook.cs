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

    public static IEnumerable<RawRow> Rows(byte[] bytes, TableSettings settings, Inputs inputs, string[] expected)
    {
        var file = new Place(settings.File.Resolved);
        using var reader = Guarded(file, () => Open(bytes, file));
        Guarded(file, () => settings.Sheet is { } sheet
            ? GoTo(reader, name => Header.Fold(name) == Header.Fold(sheet), sheet, file)
            : GoToTable(reader, settings, inputs, expected));
        foreach (var row in RowsOfSheet(reader, settings))
        {
            yield return row;
        }
    }

    private static IEnumerable<RawRow> RowsOfSheet(IExcelDataReader reader, TableSettings settings)
    {
        var file = new Place(settings.File.Resolved);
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

    private static string GoToTable(IExcelDataReader reader, TableSettings settings, Inputs inputs, string[] expected)
    {
        if (reader.ResultsCount == 1)
        {
            return reader.Name;
        }

        var sheets = new List<(string Name, List<RawRow> Rows)>();
        do
        {
            if (reader.VisibleState == "visible")
            {
                var rows = RowsOfSheet(reader, settings).SkipWhile(row => row.Line < settings.HeaderRow);
                sheets.Add((reader.Name, [.. rows.Take(Header.SearchedRows)]));
            }
        }
        while (reader.NextResult());

        var file = new Place(settings.File.Resolved);
        var (chosen, isOnlyTable) = sheets.Count > 0
            ? SheetChoice.Of(sheets, expected)
            : throw new InputException(file, "every sheet is hidden. Set sheet to name one.");
        inputs.Notice(
            file,
            $"read the sheet '{chosen}'"
            + (isOnlyTable ? ", the only one that holds a table." : ". Set sheet to choose another."));
        reader.Reset();
        return GoTo(reader, name => name == chosen, chosen, file);
    }

    private static string GoTo(IExcelDataReader reader, Func<string, bool> isWanted, string sheet, Place file)
    {
        var names = new List<string>();
        do
        {
            if (isWanted(reader.Name))
            {
                return reader.Name;
            }

            names.Add(reader.Name);
        }
        while (reader.NextResult());

        throw new InputException(file, $"there is no sheet '{sheet}'. {Spelling.Suggest(sheet, names)}");
    }

    private static string[]? NextRow(IExcelDataReader reader) =>
        reader.Read() ? [.. Enumerable.Range(0, reader.FieldCount).Select(cell => Shown(reader, cell))] : null;

    // A cell that shows 45% holds 0.45, which must not be divided again under a header that says %.
    private static string Shown(IExcelDataReader reader, int cell) =>
        reader.GetValue(cell) is double share && reader.GetNumberFormatString(cell) is [.., not '\\', '%']
            ? Text(100 * share) + "%"
            : Text(reader.GetValue(cell));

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
