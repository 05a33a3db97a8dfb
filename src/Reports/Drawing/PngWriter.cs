using SkiaSharp;
using SkiaSharp.HarfBuzz;

namespace BidLab.Reports.Drawing;

/// <summary>Writes pictures as PNG.</summary>
internal sealed class PngWriter(Typefaces typefaces) : IDisposable
{
    private const float PixelsPerUnit = 1.5f;

    /// <summary>
    /// Plots are mostly flat colour, on which filters and hard compression gain little and take long.
    /// </summary>
    private static readonly SKPngEncoderOptions Encoding = new(SKPngEncoderFilterFlags.NoFilters, zLibLevel: 3);

    private readonly Dictionary<SKTypeface, SKShaper> _shapers = [];

    public byte[] Write(Picture picture)
    {
        using var bitmap =
            new SKBitmap((int)(picture.Width * PixelsPerUnit), (int)(picture.Height * PixelsPerUnit), isOpaque: true);
        using var canvas = new SKCanvas(bitmap);
        using var paint = new SKPaint { IsAntialias = true };
        canvas.Clear(SKColors.White);
        canvas.Scale(PixelsPerUnit);
        foreach (var area in picture.Areas)
        {
            canvas.DrawPicture(area.Marks, (float)area.X, (float)area.Y);
        }

        foreach (var label in picture.Labels)
        {
            paint.Color = SKColor.Parse(label.Colour);
            Draw(canvas, label, paint);
        }

        using var pixels = bitmap.PeekPixels();
        using var png = pixels.Encode(Encoding) ?? throw new IOException("A plot could not be encoded as PNG.");
        return png.ToArray();
    }

    public void Dispose()
    {
        foreach (var shaper in _shapers.Values)
        {
            shaper.Dispose();
        }
    }

    private void Draw(SKCanvas canvas, Label label, SKPaint paint)
    {
        using var font = new SKFont { Size = (float)label.Size, Subpixel = true, LinearMetrics = true };
        var runs = typefaces.Runs(label.Text, label.Bold);
        float[] widths = [.. runs.Select(run => ShaperFor(run.Face, font).Shape(run.Text, font).Width)];
        var x = label.Align switch
        {
            SKTextAlign.Center => -widths.Sum() / 2,
            SKTextAlign.Right => -widths.Sum(),
            _ => 0,
        };
        canvas.Save();
        canvas.Translate((float)label.X, (float)label.Y);
        canvas.RotateDegrees(label.Upright ? -90 : 0);
        foreach (var ((face, text), width) in runs.Zip(widths))
        {
            canvas.DrawShapedText(ShaperFor(face, font), text, x, 0, font, paint);
            x += width;
        }

        canvas.Restore();
    }

    /// <summary>Sets the font's face. Scripts such as Arabic and Devanagari join and reorder their letters.</summary>
    private SKShaper ShaperFor(SKTypeface face, SKFont font)
    {
        font.Typeface = face;
        return _shapers.TryGetValue(face, out var shaper) ? shaper : _shapers[face] = new SKShaper(face);
    }
}
