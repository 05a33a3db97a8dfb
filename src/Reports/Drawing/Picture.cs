using System.Globalization;
using System.Text;
using SkiaSharp;

namespace BidLab.Reports.Drawing;

/// <summary>
/// A laid-out drawing, in pixels from its top left corner. Text is kept apart from the marks, so that SVG leaves it to
/// the browser and PNG can choose a font for each script.
/// </summary>
internal sealed class Picture(double width, double height)
{
    public double Width => width;

    public double Height { get; set; } = height;

    public List<PlotArea> Areas { get; } = [];

    public List<Label> Labels { get; } = [];

    /// <summary>Copies another picture into this one.</summary>
    public void Place(Picture other, double x, double y)
    {
        Areas.AddRange(other.Areas.Select(area => area with { X = area.X + x, Y = area.Y + y }));
        Labels.AddRange(other.Labels.Select(label => label with { X = label.X + x, Y = label.Y + y }));
    }
}

/// <summary>All of a panel or of a legend's sample that is not text, as ScottPlot drew it.</summary>
internal sealed record PlotArea(double X, double Y, SKPicture Marks);

/// <summary>One line of text whose baseline passes through a point.</summary>
internal sealed record Label(double X, double Y, string Text, SKTextAlign Align = SKTextAlign.Left)
{
    public const double UsualSize = 12.5;

    public double Size { get; init; } = UsualSize;

    public bool Bold { get; init; }

    /// <summary>It reads from bottom to top.</summary>
    public bool Upright { get; init; }

    public string Colour => Bold ? Palette.Ink : Palette.SoftInk;

    /// <summary>A generous width, since the reader's font is unknown. East Asian letters are square.</summary>
    public static double WidthOf(string text, double size = UsualSize) =>
        size * text.EnumerateRunes().Sum(letter => letter.Value switch
        {
            >= 0x1100 or 'M' or 'W' or 'm' or 'w' or '%' => 0.98,
            'i' or 'l' or 'f' or 't' or ' ' or '.' or ',' or '-' or '(' or ')' => 0.37,
            _ => Rune.IsUpper(letter) ? 0.76 : 0.63,
        });

    /// <summary>The text, with its middle cut out if it is too wide: long names tend to differ at their ends.</summary>
    public static string Fit(string text, double width, double size = UsualSize)
    {
        var share = width / WidthOf(text, size);
        if (share >= 1)
        {
            return text;
        }

        var letters = new StringInfo(text);
        var count = letters.LengthInTextElements;
        var half = (int)(((share * count) - 1) / 2);
        return half < 1
            ? "…"
            : $"{letters.SubstringByTextElements(0, half)}…{letters.SubstringByTextElements(count - half)}";
    }
}
