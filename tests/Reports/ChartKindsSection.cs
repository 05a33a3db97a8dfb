using BidLab.Environments.Results;
using BidLab.Reports.Content;
using BidLab.Reports.Sections;
using BidLab.Training.Results;

namespace BidLab.Tests.Reports;

/// <summary>One chart of every kind, on made-up data.</summary>
internal sealed class ChartKindsSection : IReportSection
{
    private static readonly Axis Power = new("Power", "MW");

    public string Title => "Every kind of chart";

    public IEnumerable<Block> Build(StudyResults study)
    {
        var chart = new Chart("kinds", "Kinds", Axis.Hour, Power) { SameScale = false };
        chart.Panel("Lines").Add(
            new LineSeries("a", Wave(0)),
            new LineSeries("b", Wave(2)) { Steps = true },
            new LineSeries("c", Wave(4)) { Markers = true, Dashed = true },
            new ReferenceLine("limit", 40),
            new ReferenceLine("noon", 12, OnX: true));
        chart.Panel("Areas").Add(new AreaSeries("a", Wave(0)), new AreaSeries("b", Wave(2)));
        chart.Panel("Stacked")
            .Add(new BarSeries("a", Wave(0)) { Stacked = true }, new BarSeries("b", Wave(2)) { Stacked = true });
        chart.Panel("Grouped").Add(new BarSeries("a", Named(1)), new BarSeries("b", Named(2)));
        chart.Panel("Dots").Add(new DotSeries("a", Named(1)), new DotSeries("b", Named(2)));
        chart.Panel("Scatter", new Axis("Gap", Metric.Share) { Log = true })
            .Add(new DotSeries("c", [new(0, 0), new(1, 1e-4), new(5, 0.3)]));
        yield return chart;

        var cells = Enumerable.Range(0, 5)
            .SelectMany(row => Wave(row).Select(point => point with { Category = $"Row {row}" }));
        yield return new Chart("heat", "Heat map", Axis.Hour, Power).Add(new HeatMap("Row", [.. cells]));
    }

    private static ChartPoint[] Wave(double phase) =>
    [
        .. Enumerable.Range(0, 24).Select(hour => (Hour: hour, Mw: 20 + (30 * Math.Sin((hour / 4.0) + phase))))
            .Select(point => ChartPoint.Spanning(point.Hour, [point.Mw - 4, point.Mw + 4])),
    ];

    private static ChartPoint[] Named(double size) =>
        [
            ChartPoint.At("north", new BidLab.Training.Statistics.Estimate(10 * size, 1, 4)),
            ChartPoint.At("华南", -4 * size),
        ];
}
