using System.Text;
using System.Text.RegularExpressions;
using SkiaSharp;
using static System.FormattableString;

namespace BidLab.Reports.Drawing;

/// <summary>Writes pictures as SVG. One writer serves one report, whose pictures must not share an id.</summary>
internal sealed partial class SvgWriter
{
    private const string Fonts = "system-ui,'Segoe UI',Helvetica,Arial,'Noto Sans',sans-serif";

    private int _ids;

    /// <summary>An svg element, for a page or a file. Without a description it is a decoration.</summary>
    public string Write(Picture picture, string? description = null)
    {
        var (width, height) = (picture.Width, picture.Height);
        var role = description is null
            ? "aria-hidden=\"true\""
            : $"role=\"img\" aria-label=\"{Markup.Escape(description)}\"";
        var svg = new StringBuilder()
            .Append("<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" ")
            .Append(Invariant($"width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" {role} "))
            .Append("font-family=\"" + Fonts + "\" style=\"background:#fff;image-rendering:pixelated\">\n");
        foreach (var area in picture.Areas)
        {
            svg.Append(Invariant($"<g transform=\"translate({area.X} {area.Y})\">{Marks(area.Marks)}</g>\n"));
        }

        return svg.AppendJoin('\n', picture.Labels.Select(Text)).Append("</svg>\n").ToString();
    }

    private static string Text(Label label)
    {
        var place = label.Upright
            ? Invariant($"transform=\"translate({label.X:0.#} {label.Y:0.#}) rotate(-90)\"")
            : Invariant($"x=\"{label.X:0.#}\" y=\"{label.Y:0.#}\"");
        var anchor = label.Align switch
        {
            SKTextAlign.Center => " text-anchor=\"middle\"",
            SKTextAlign.Right => " text-anchor=\"end\"",
            _ => "",
        };
        var font = Invariant($"font-size=\"{label.Size:0.#}\"{(label.Bold ? " font-weight=\"600\"" : "")}");
        return $"<text {place}{anchor} {font} fill=\"{label.Colour}\">{Markup.Escape(label.Text)}</text>";
    }

    /// <summary>The digits of a coordinate beyond a hundredth of a pixel.</summary>
    [GeneratedRegex(@"(?<=\.\d\d)\d+(?![\de])")]
    private static partial Regex SpareDigits();

    /// <summary>The ids that Skia gives to clips and images, where they are defined or used.</summary>
    [GeneratedRegex(@"(?<=[""#])(?:cl|img)_[0-9a-f]+")]
    private static partial Regex SkiaId();

    /// <summary>Skia's own SVG of the marks, without its outer element.</summary>
    private string Marks(SKPicture marks)
    {
        using var stream = new MemoryStream();
        using (var canvas = SKSvgCanvas.Create(marks.CullRect, stream))
        {
            marks.Playback(canvas);
        }

        var xml = Encoding.UTF8.GetString(stream.ToArray());
        var start = xml.IndexOf('>', xml.IndexOf("<svg", StringComparison.Ordinal)) + 1;
        var body = xml[start..Math.Max(start, xml.LastIndexOf("</svg>", StringComparison.Ordinal))];

        // An image's scale factors need all their digits.
        body = body.Contains("<image", StringComparison.Ordinal) ? body : SpareDigits().Replace(body, "");
        Dictionary<string, string> ids = [];
        return SkiaId()
            .Replace(body, id => ids.TryGetValue(id.Value, out var known) ? known : ids[id.Value] = $"m{_ids++}");
    }
}
