using BidLab.Environments.Results;
using BidLab.Reports.Content;
using BidLab.Training.Results;

namespace BidLab.Reports.Sections;

/// <summary>Opens the report with the comparison, and with any reason to doubt it.</summary>
internal sealed class AnswerSection : IReportSection
{
    private const int MostWarnings = 6;

    public string Title => "Results";

    public int Order => 0;

    public IEnumerable<Block> Build(StudyResults study)
    {
        yield return Comparison.Table(study);

        string[] warnings = [.. Comparison.Warnings(study)];
        foreach (var warning in warnings.Take(MostWarnings))
        {
            yield return new Warning(warning);
        }

        if (warnings.Length > MostWarnings)
        {
            var title = Figures.Count(warnings.Length - MostWarnings, "more warning");
            yield return new Listing(title, string.Join('\n', warnings.Skip(MostWarnings)));
        }

        // A sweep has its own plots, against the swept value.
        if (study.Variants.Count > 1 && study.Variants.All(variant => variant.Swept.Count == 0))
        {
            yield return Outcomes(study);
        }
    }

    private static Chart Outcomes(StudyResults study)
    {
        var chart = new Chart("outcomes", "The variants side by side", new Axis("Variant"), Axis.Price)
        {
            Caption = "Dots are means over seeds and whiskers their 95% intervals; for the Nash gap, whiskers run " +
                "from the least seed to the greatest. The axes do not start at zero.",
            SameScale = false,
        };
        Metric[] extra = [.. study.Metrics().Where(metric => metric.Key == Metric.ProductionCost.Key)];
        foreach (var metric in Comparison.Headlines(study).Concat(extra).Append(Metric.NashGap))
        {
            var panel = chart.Panel(metric.Label, Comparison.AxisOf(metric));
            foreach (var variant in study.Variants)
            {
                var point = Comparison.PointOf(variant, metric) with { Category = variant.Name };
                panel.Add(new DotSeries("", [point]) { ColourOf = variant.Name });
            }
        }

        return chart;
    }
}
