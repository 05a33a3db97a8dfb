using BidLab.Environments.Results;
using BidLab.Reports.Cautions;
using BidLab.Reports.Content;
using BidLab.Training.Results;

namespace BidLab.Reports.Sections;

/// <summary>Opens the report with the comparison, and with any reason to doubt it.</summary>
internal sealed class AnswerSection : IReportSection
{
    private const int MostWarnings = 6;

    public string Title => "Results";

    public IEnumerable<Block> Build(StudyResults study)
    {
        string?[] findings =
        [
            Leader(study, Metric.ConsumerPayment, "Consumers pay least", lowest: true),
            Leader(study, Metric.Profit, "The players earn most", lowest: false),
            LostLoadValues.Differ(study) ? null : Leader(study, Metric.Welfare, "Welfare is highest", lowest: false),
        ];
        var answer = string.Join(' ', findings.OfType<string>());
        var unsettled = answer.Length > 0 && study.Variants.SelectMany(Gather.Evaluations)
            .Any(run => !Summary.HasConverged(run, study.GapTolerance));
        yield return new Paragraph(unsettled ? $"{answer} But not every run is at an equilibrium." : answer);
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

    /// <summary>Names the leading variant, and those that the seeds cannot tell from it.</summary>
    private static string? Leader(StudyResults study, Metric metric, string claim, bool lowest)
    {
        double? Mean(VariantResults variant) => variant.Mean(Comparison.Figure(metric))?.Mean;
        var ranked = study.Variants.Where(one => Mean(one) is not null).OrderBy(one => (lowest ? 1 : -1) * Mean(one));
        if (ranked.ToList() is not [var best, _, ..] all)
        {
            return null;
        }

        var others = all.Skip(1).Select(one => (one.Name, Paired: Comparison.Paired(best, one, metric))).ToList();
        var tied = others.Where(other => other.Paired is { IsTie: true }).Select(other => other.Name).ToList();
        if (tied.Count == others.Count)
        {
            return $"{metric.Label} is the same in every variant.";
        }

        var close = others.Where(other => other.Paired is not ({ IsClear: true } or { IsTie: true })).ToList();
        var doubt = close.Count == 0 ? ""
            : close.All(other => other.Paired is not { HasTooFewSeeds: false }) ? " (on too few seeds to be sure)"
            : $" (within chance of {Figures.List(close.Select(other => other.Name), 3)})";
        return $"{claim} under {Figures.List([best.Name, .. tied], 3)}{doubt}.";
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
