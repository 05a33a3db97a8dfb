using BidLab.Environments.Results;
using BidLab.Environments.Rolling;
using BidLab.Reports.Content;
using BidLab.Training.Results;
using MathNet.Numerics.Statistics;

namespace BidLab.Reports.Sections;

/// <summary>How the rolling market's incentives vary over random load curves and with forecast error.</summary>
internal sealed class RollingRobustnessSection : IReportSection
{
    private const string Curves = "load-curves";
    private const string Errors = "forecast-errors";

    private static readonly Metric[] Compared =
    [
        RollingMetrics.PriceDeviation, RollingMetrics.FirstLostOpportunityCost, RollingMetrics.LostOpportunityCost,
        Metric.ShedEnergy,
    ];

    public string Title => "Other load curves and forecast errors";

    public IEnumerable<Block> Build(StudyResults study) =>
        [Spread(study), AgainstFirst(study.With(Curves)), ByError(study), ErrorTable(study)];

    private static Chart Spread(StudyResults study)
    {
        var chart = new Chart("rolling-load-curves", "Over random load curves", new Axis("Variant"), new Axis(""))
        {
            Caption = "The median curve, with whiskers from the 10th to the 90th percentile. Forecasts are perfect. " +
                "A figure of zero is left off a logarithmic axis.",
        };
        foreach (var metric in Compared)
        {
            var points = study.With(Curves).Select(variant =>
            {
                double[] values = [.. Values(variant, metric).Where(double.IsFinite)];
                return new ChartPoint(double.NaN, values.Median(), values.Quantile(0.1), values.Quantile(0.9))
                {
                    Category = variant.Name,
                };
            });
            chart.Panel(metric.Label, AxisOf(metric)).Add(new DotSeries("", Drawable(metric, points)));
        }

        return chart;
    }

    private static TextTable AgainstFirst(IReadOnlyList<VariantResults> variants)
    {
        Column[] columns =
        [
            "Figure", "Variant", new("Mean") { RoundsEachRow = true }, new("Change in the mean", Metric.Share),
            "Curves lower", "Curves equal", "Curves higher",
        ];
        var table = new TextTable("rolling-curve-counts", "Curve by curve", columns)
        {
            Caption = "Each variant against the first, on the same random curves.",
        };
        foreach (var metric in Compared)
        {
            var (heading, scale) = (Figures.Heading(metric.Label, metric.Unit), metric.Unit == Metric.Share ? 100 : 1);
            foreach (var variant in variants)
            {
                var (ours, first) = (Values(variant, metric), Values(variants[0], metric));
                var signs = ours.Zip(first, Sign).ToLookup(sign => sign);
                object?[] comparison = variant == variants[0]
                    ? [null, null, null, null]
                    : [(Mean(ours) / Mean(first)) - 1, signs[-1].Count(), signs[0].Count(), signs[1].Count()];
                table.Add([heading, variant.Name, scale * Mean(ours), .. comparison]);
            }
        }

        return table;
    }

    private static Chart ByError(StudyResults study)
    {
        var error = new Axis("Standard deviation of the load forecast's error", Metric.Share);
        var chart = new Chart("rolling-forecast-errors", "As forecast errors grow", error, new Axis(""))
        {
            Caption = "Means over paths of errors on the case's own load curve. Designs that share a figure overlap. " +
                "A figure of zero is left off a logarithmic axis.",
        };
        foreach (var metric in Compared)
        {
            chart.Panel(metric.Label, AxisOf(metric)).Add(study.With(Errors).Select(variant =>
            {
                var means = Drawable(metric, variant.Table(Errors).Curve("deviation", metric.Key));
                return new LineSeries(study.PanelTitle(variant), means) { Markers = true };
            }));
        }

        return chart;
    }

    private static TextTable ErrorTable(StudyResults study)
    {
        Column[] columns = [new("Forecast error", Metric.Share), "Variant", .. Compared.Select(Column.Of)];
        var table = new TextTable("rolling-error-means", "The same means as a table", columns) { Folded = true };
        var groups = study.With(Errors).SelectMany(
            variant => variant.Table(Errors).By("deviation"),
            (variant, group) => (Error: group.Rows.All.First().Number("deviation"), variant.Name, group.Rows));
        foreach (var (error, name, rows) in groups.OrderBy(group => group.Error))
        {
            table.Add([error, name, .. Compared.Select(metric => rows.Value(metric.Key))]);
        }

        return table;
    }

    // The price of shedding or spilling can set one design's figures a hundred times above another's.
    private static Axis AxisOf(Metric metric) => metric.Unit switch
    {
        Metric.Money => new Axis("Cost", metric.Unit) { Log = true },
        Metric.Share => Axis.Of(metric) with { Log = true },
        _ => Axis.Of(metric),
    };

    private static ChartPoint[] Drawable(Metric metric, IEnumerable<ChartPoint> points) =>
        [.. points.Where(point => !AxisOf(metric).Log || point.Y > 1e-9)];

    private static double[] Values(VariantResults variant, Metric metric) =>
        [.. variant.Table(Curves).All.Select(row => row.Number(metric.Key))];

    private static double Mean(double[] values) => values.Where(double.IsFinite).Mean();

    private static int Sign(double value, double other) =>
        Math.Abs(value - other) > 1e-6 * (1 + Math.Abs(other)) ? Math.Sign(value - other) : 0;
}
