using System.Text;
using BidLab.Markets.Files;
using BidLab.Reports.Content;
using BidLab.Reports.Drawing;
using SkiaSharp;

namespace BidLab.Reports.Page;

/// <summary>A file of the report, which the page also offers for download.</summary>
internal sealed record Export(string Format, string FileName, string MediaType, byte[] Bytes);

/// <summary>Writes the files of a report's plots and tables.</summary>
internal sealed class Exports : IDisposable
{
    public const string PlotFolder = "plots";

    public const string TableFolder = "report-tables";

    private const int LongestName = 80;

    private readonly string _folder;
    private readonly Typefaces _typefaces = new(SKFontManager.Default.FontFamilies);
    private readonly PngWriter _png;
    private readonly HashSet<string> _names = [];

    public Exports(string folder)
    {
        _folder = folder;
        _png = new PngWriter(_typefaces);
    }

    public IReadOnlyList<string> Notices => _typefaces.Uncovered.Count == 0
        ? []
        :
        [
            $"No installed font has all the letters of {Figures.List(_typefaces.Uncovered, 4)}, so the PNG plots " +
            "leave some out; report.html and the SVG plots keep them. Install a font for that script " +
            "(on Debian, fonts-noto-core or fonts-noto-cjk) and run 'bidlab report DIR'.",
        ];

    public IReadOnlyList<Export> Write(Chart chart, Picture picture)
    {
        var name = FreeName(PlotFolder, chart.Name);
        return
        [
            Save(PlotFolder, new("PNG", $"{name}.png", "image/png", _png.Write(picture))),
            Save(PlotFolder, Text("SVG", $"{name}.svg", "image/svg+xml", new SvgWriter().Write(picture, chart.Title))),
            Save(PlotFolder, Text("CSV", $"{name}.csv", "text/csv", CsvText.Of(chart))),
        ];
    }

    public IReadOnlyList<Export> Write(TextTable table)
    {
        var name = FreeName(TableFolder, table.Name);
        return
        [
            Save(TableFolder, Text("CSV", $"{name}.csv", "text/csv", CsvText.Of(table))),
            Save(TableFolder, Text("LaTeX", $"{name}.tex", "application/x-tex", TableText.Latex(table))),
        ];
    }

    public void Finish(string fileName, string html) => Save("", Text("HTML", fileName, "text/html", html));

    public void Dispose() => _png.Dispose();

    private static Export Text(string format, string fileName, string mediaType, string text) =>
        new(format, fileName, mediaType, Encoding.UTF8.GetBytes(text));

    /// <summary>A name may hold a user's text, so only its letters and digits reach the path.</summary>
    private string FreeName(string subfolder, string wanted)
    {
        var kept =
            string.Concat(wanted.Take(LongestName).Select(letter => char.IsLetterOrDigit(letter) ? letter : ' '));
        var stem = string.Join('-', kept.Split(' ', StringSplitOptions.RemoveEmptyEntries).DefaultIfEmpty("unnamed"))
            .ToLowerInvariant();
        var name = stem;
        for (var copy = 2; !_names.Add($"{subfolder}/{name}"); copy++)
        {
            name = $"{stem}-{copy}";
        }

        return name;
    }

    private Export Save(string subfolder, Export export)
    {
        AtomicFile.Write(Path.Combine(_folder, subfolder, export.FileName), export.Bytes);
        return export;
    }
}
