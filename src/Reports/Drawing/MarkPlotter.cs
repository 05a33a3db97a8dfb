using BidLab.Reports.Content;
using ScottPlot;
using SkiaSharp;

namespace BidLab.Reports.Drawing;

/// <summary>Has ScottPlot draw a panel's grid and marks, once, into a recording that serves both SVG and PNG.</summary>
internal sealed class MarkPlotter(PanelFrame frame, Palette palette)
{
    private const int MostHeatColumns = 4000;

    private readonly List<(Coordinates[] Points, string Colour, float[] Dashes)> _dashed = [];

    public SKPicture Draw(int width, int height, IReadOnlyList<Tick> bottom, IReadOnlyList<Tick> side)
    {
        using var plot = new Plot();
        plot.Layout.Frameless();
        plot.HideGrid();
        plot.FigureBackground.Color = Colors.Transparent;
        plot.RenderManager.ClearCanvasBeforeEachRender = false;

        // ScottPlot would draw a new plot a second time, over the first, in case its limits have moved.
        plot.RenderManager.RenderFinished += (_, _) => plot.RenderManager.EnableRendering = false;
        if (frame.Shapes.Heat is { } heat)
        {
            AddHeatMap(plot, heat);
        }
        else
        {
            AddGrid(plot, frame.Sideways ? bottom : side);
        }

        foreach (var shape in frame.Shapes.Shapes)
        {
            Add(plot, shape);
        }

        foreach (var line in frame.Shapes.References)
        {
            var (across, up) = frame.Place(line.Points[0].X, line.Points[0].Y);
            var ends = line.OnX != frame.Sideways ? Upright(across) : Level(up);
            AddLine(plot, ends, palette.ColourOf(line), 1.3f, palette.DashesOf(line));
        }

        plot.Axes.SetLimits(0, 1, 0, 1);
        using var recorder = new SKPictureRecorder();
        var canvas = recorder.BeginRecording(SKRect.Create(width, height));
        plot.Render(canvas, width, height);
        DrawDashedLines(canvas, width, height);
        return recorder.EndRecording();
    }

    private static Coordinates[] Level(double up) => [new(0, up), new(1, up)];

    private static Coordinates[] Upright(double across) => [new(across, 0), new(across, 1)];

    /// <summary>Skia's SVG has no dash patterns, so dashes are drawn as their outlines, over the other marks.</summary>
    private void DrawDashedLines(SKCanvas canvas, int width, int height)
    {
        foreach (var (points, colour, dashes) in _dashed)
        {
            using var path = new SKPath();
            path.AddPoly(
                [.. points.Select(at => new SKPoint((float)at.X * width, (float)(1 - at.Y) * height))], close: false);
            using var pattern = SKPathEffect.CreateDash(dashes, 0);
            using var pen = new SKPaint { IsStroke = true, StrokeWidth = 1.3f, PathEffect = pattern };
            using var outline = pen.GetFillPath(path);
            using var fill = new SKPaint { Color = SKColor.Parse(colour), IsAntialias = true };
            canvas.DrawPath(outline ?? path, fill);
        }
    }

    private void AddLine(Plot plot, Coordinates[] points, string colour, float width, float[] dashes)
    {
        if (dashes.Length > 0)
        {
            _dashed.Add((points, colour, dashes));
        }
        else
        {
            plot.Add.ScatterLine(points, Color.FromHex(colour)).LineWidth = width;
        }
    }

    private void AddGrid(Plot plot, IReadOnlyList<Tick> ticks)
    {
        foreach (var tick in ticks)
        {
            var ends = frame.Sideways ? Upright(tick.Position) : Level(tick.Position);
            AddLine(plot, ends, tick.Text == "0" ? Palette.AxisLine : Palette.Grid, 1, []);
        }
    }

    private void Add(Plot plot, Shape shape)
    {
        Coordinates[] points =
        [
            .. shape.Points.Select(point => frame.Place(point.X, point.Y))
                .Select(at => new Coordinates(at.Across, at.Up)),
        ];
        var colour = palette.ColourOf(shape.Series);
        switch (shape.Kind)
        {
            case ShapeKind.Band or ShapeKind.Fill:
                var polygon = plot.Add.Polygon(points);
                polygon.FillColor = Color.FromHex(colour).WithAlpha(shape.Kind == ShapeKind.Band ? 0.16 : 0.9);
                polygon.LineWidth = 0;
                break;
            case ShapeKind.Line:
                AddLine(plot, points, colour, WidthOf(shape.Series), palette.DashesOf(shape.Series));
                break;
            case ShapeKind.Whisker:
                AddLine(plot, points, shape.Series is Content.BarSeries ? Palette.Ink : colour, 1.5f, []);
                break;
            default:
                var crowded = points.Length > 60;
                var dots = plot.Add.ScatterPoints(points, Color.FromHex(colour).WithAlpha(crowded ? 0.6 : 1));
                dots.MarkerSize = crowded ? 4 : 7.5f;
                break;
        }
    }

    /// <summary>Variants often give the very same line. Each is then wider than the next, so that all show.</summary>
    private float WidthOf(Series line)
    {
        var all = frame.Shapes.Panel.Series;
        var covering = all.SkipWhile(series => !ReferenceEquals(series, line)).Skip(1).Count(series =>
            series is LineSeries { Dashed: false } && series.Points.Count == line.Points.Count &&
            series.Points.Zip(line.Points).All(pair => Coincide(pair.First, pair.Second)));
        return all.Count > 16 ? 1.2f : 1.9f + (2.2f * Math.Min(covering, 3));
    }

    private bool Coincide(ChartPoint a, ChartPoint b) =>
        a.X.Equals(b.X) && Math.Abs(frame.Y.Position(a.Y) - frame.Y.Position(b.Y)) < 1e-4;

    private void AddHeatMap(Plot plot, HeatMap heat)
    {
        var spacing = PanelShapes.Spacing(frame.Shapes.XValues);
        var columns =
            (int)Math.Clamp(Math.Round(1 / (frame.X.Position(spacing) - frame.X.Position(0))), 1, MostHeatColumns);
        var cells = new double[frame.Shapes.Categories.Count, columns];
        for (var cell = 0; cell < cells.Length; cell++)
        {
            cells[cell / columns, cell % columns] = double.NaN;
        }

        foreach (var point in heat.Points.Where(point => point.Category is not null && double.IsFinite(point.X)))
        {
            var column = Math.Clamp((int)(frame.X.Position(point.X) * columns), 0, columns - 1);
            cells[frame.Shapes.PlaceOf(point.Category!), column] = frame.Y.Position(point.Y);
        }

        var map = plot.Add.Heatmap(cells);
        map.Colormap = Palette.Ramp;
        map.ManualRange = new ScottPlot.Range(0, 1);
        map.Rectangle = new CoordinateRect(0, 1, 0, 1);
        map.Update();
    }
}
