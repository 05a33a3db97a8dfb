using BidLab.Environments.Results;
using BidLab.Reports.Cautions;
using BidLab.Reports.Content;
using BidLab.Training.Results;
using BidLab.Training.Statistics;

namespace BidLab.Reports.Sections;

/// <summary>
/// The answer of a study: its headline figures by variant, and what a reader must know before trusting them.
/// </summary>
internal static class Comparison
{
    /// <summary>Those of price, profit, payment and welfare that the study has.</summary>
    public static IReadOnlyList<Metric> Headlines(StudyResults study)
    {
        Metric[] wanted = [Metric.MeanPrice, Metric.Profit, Metric.ConsumerPayment, Metric.Welfare];
        var hasPlayers = study.Variants.SelectMany(Gather.Evaluations).Any(evaluation => evaluation.Players.Count > 0);
        var present = hasPlayers ? study.Metrics().Append(Metric.Profit) : study.Metrics();
        return [.. wanted.SelectMany(metric => present.Where(one => one.Key == metric.Key).Take(1))];
    }

    /// <summary>A metric of a run, which may be <see cref="Metric.Profit"/>.</summary>
    public static Func<Evaluation, double?> Figure(Metric metric) => evaluation =>
        metric == Metric.Profit && evaluation.Players.Count > 0
            ? evaluation.Players.Sum(player => player.Profit)
            : evaluation.Find(metric.Key);

    /// <summary>Nash gaps span many powers of ten, so their axis is logarithmic.</summary>
    public static Axis AxisOf(Metric metric) => Axis.Of(metric) with { Log = metric == Metric.NashGap };

    /// <summary>
    /// A mean and its 95% interval; for the gap, whose interval may reach below zero, the seeds' range.
    /// </summary>
    public static ChartPoint PointOf(VariantResults variant, Metric metric) => metric == Metric.NashGap
        ? ChartPoint.Spanning(double.NaN, variant.Evaluations().Select(evaluation => evaluation.NashGap ?? double.NaN))
        : ChartPoint.At(double.NaN, variant.Mean(Figure(metric)));

    /// <summary>A gap or a gain as a table's cell, marked where the variant's are lower bounds.</summary>
    public static object? Bounded(Estimate? gain, VariantResults variant) =>
        gain is not null && GapIsLowerBound(variant) ? new LowerBound(gain) : gain;

    /// <summary>A design's figure less a baseline's, seed by seed; null if they have no seed in common.</summary>
    public static PairedComparison? Paired(VariantResults design, VariantResults baseline, Metric metric)
    {
        Dictionary<int, double> BySeed(VariantResults variant) => variant.Runs
            .Where(run => run.Evaluation is not null)
            .ToDictionary(run => run.Seed, run => Figure(metric)(run.Evaluation!) ?? double.NaN);

        return PairedComparison.Of(BySeed(design), BySeed(baseline));
    }

    public static bool GapIsLowerBound(VariantResults variant) =>
        variant.Evaluations().Any(evaluation => evaluation.GapIsLowerBound);

    public static TextTable Table(StudyResults study)
    {
        var metrics = Headlines(study);
        Column[] columns = ["Variant", .. metrics.Select(Column.Of), Column.Of(Metric.NashGap), "Runs"];
        var table = new TextTable("comparison", "Outcome by variant", columns) { Caption = Caption(study) };
        foreach (var variant in study.Variants)
        {
            var means = metrics.Select(metric => variant.Mean(Figure(metric)));
            var gap = Bounded(variant.Mean(Metric.NashGap.Key), variant);
            var outcomes = variant.Runs
                .CountBy(run => run.Evaluation is null ? "failed" : Verdict.Of(study, variant, run.Evaluation))
                .OrderBy(outcome => outcome.Key, StringComparer.Ordinal)
                .Select(outcome => variant.Runs.Count > 1 ? $"{outcome.Value} {outcome.Key}" : outcome.Key);
            table.Add([variant.Name, .. means, gap, string.Join(", ", outcomes)]);
        }

        return table;
    }

    /// <summary>Runs that failed or did not converge, then the cautions and the runs' own warnings.</summary>
    public static IEnumerable<string> Warnings(StudyResults study)
    {
        var failures =
            from variant in study.Variants
            from run in variant.Runs
            where run.Evaluation is null
            group $"{variant.Name} seed {run.Seed}" by run.Failure ?? "it has not finished." into runs
            select $"Failed and left out ({Figures.List(runs)}): {runs.Key}";
        var raised =
            from variant in study.Variants
            from warning in variant.Evaluations().SelectMany(evaluation => evaluation.Warnings).Distinct()
            group variant.Name by warning into names
            select study.Variants.Count == 1 ? names.Key : $"{Figures.List(names)}: {names.Key}";
        return [.. failures, .. Verdict.Warnings(study), .. Caution.All(study), .. raised];
    }

    private static string Caption(StudyResults study)
    {
        var spread = study.Variants.Any(variant => variant.Runs.Count > 1)
            ? "Means over seeds ± the 95% interval."
            : "One seed, so there are no intervals.";
        var bound = study.Variants.Any(GapIsLowerBound)
            ? " A gap marked ≥ is a lower bound: best responses were searched for, and better ones may exist."
            : "";
        var sampled = study.Variants.SelectMany(Gather.Evaluations).Any(run => run.NashGapLow < run.NashGap)
            ? " Where players mix, figures are expectations, and the gap is the high end of a sampled estimate."
            : "";
        return $"{spread} Money is per episode. The Nash gap is what the players could still gain by deviating " +
            $"alone, as a share of their profits; a run has converged if it is at most " +
            $"{Figures.Percent(study.GapTolerance)}.{bound}{sampled}";
    }
}
