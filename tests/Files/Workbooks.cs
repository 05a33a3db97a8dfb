using System.Globalization;
using System.IO.Compression;

namespace BidLab.Tests.Files;

/// <summary>Writes the least that makes an Excel workbook.</summary>
internal static class Workbooks
{
    private const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static string Text(string cell, string text) => $"<c r='{cell}' t='inlineStr'><is><t>{text}</t></is></c>";

    /// <summary>Sheets from text with commas. A cell such as 45% becomes 0.45, shown as a percentage.</summary>
    public static byte[] Of(params (string Name, string Text)[] sheets) => OfCells(
    [
        .. sheets.Select(sheet => (sheet.Name, string.Concat(sheet.Text.Split('\n').Select((line, row) =>
            $"<row r='{row + 1}'>{string.Concat(line.Split(',').Select((text, at) => Cell(at, row, text)))}</row>")))),
    ]);

    /// <summary>Sheets from the XML of their rows. Style 1 is a date, and style 2 a percentage.</summary>
    public static byte[] OfCells(params (string Name, string Rows)[] sheets)
    {
        var listed = sheets.Select((sheet, n) => $"<sheet name='{sheet.Name}' sheetId='{n + 1}' r:id='s{n}'/>");
        var targets = sheets.Select(
            (_, n) => $"<Relationship Id='s{n}' Type='{Relations}/worksheet' Target='worksheets/sheet{n + 1}.xml'/>");
        var parts = new Dictionary<string, string>
        {
            ["xl/workbook.xml"] =
                $"<workbook {Main} xmlns:r='{Relations}'><sheets>{string.Concat(listed)}</sheets></workbook>",
            ["xl/_rels/workbook.xml.rels"] = $"""
                <Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>
                {string.Concat(targets)}
                <Relationship Id='b' Type='{Relations}/styles' Target='styles.xml'/></Relationships>
                """,
            ["xl/styles.xml"] = $"<styleSheet {Main}><cellXfs>"
                + "<xf numFmtId='0'/><xf numFmtId='22'/><xf numFmtId='9'/></cellXfs></styleSheet>",
        };
        foreach (var (n, sheet) in sheets.Index())
        {
            parts[$"xl/worksheets/sheet{n + 1}.xml"] =
                $"<worksheet {Main}><sheetData>{sheet.Rows}</sheetData></worksheet>";
        }

        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, xml) in parts)
            {
                using var writer = new StreamWriter(archive.CreateEntry(name).Open());
                writer.Write(xml);
            }
        }

        return bytes.ToArray();
    }

    private static string Cell(int column, int row, string text)
    {
        var cell = $"{(char)('A' + column)}{row + 1}";
        return !decimal.TryParse(text.TrimEnd('%'), CultureInfo.InvariantCulture, out var number) ? Text(cell, text)
            : text.EndsWith('%') ? FormattableString.Invariant($"<c r='{cell}' s='2'><v>{number / 100}</v></c>")
            : $"<c r='{cell}'><v>{text}</v></c>";
    }
}
