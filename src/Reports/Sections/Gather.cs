using BidLab.Environments.Results;
using BidLab.Reports.Content;
using BidLab.Training.Results;
using BidLab.Training.Statistics;

namespace BidLab.Reports.Sections;

/// <summary>Collects tables and metrics across the seeds and variants of a study. Failed runs are left out.</summary>
internal static class Gather
{
    public static IEnumerable<Evaluation> Evaluations(this VariantResults variant) =>
        variant.Runs.Select(run => run.Evaluation).OfType<Evaluation>();

    /// <summary>The variants whose runs have rows in a table, with these columns among its own.</summary>
    public static IReadOnlyList<VariantResults> With(this StudyResults study, string table, params string[] columns) =>
    [
        .. study.Variants.Where(variant => variant.Evaluations().SelectMany(evaluation => evaluation.Tables)
            .Any(one => one.Name == table && one.Rows.Count > 0 && columns.All(one.Columns.Contains))),
    ];

    /// <summary>A table's rows from every seed.</summary>
    public static SeedRows Table(this VariantResults variant, string table) => new(
    [
        .. variant.Evaluations().SelectMany(evaluation => evaluation.Tables)
            .Where(one => one.Name == table)
            .Select(one => one.Rows),
    ]);

    /// <summary>Every metric that some run reports, the Nash gap first.</summary>
    public static IReadOnlyList<Metric> Metrics(this StudyResults study) =>
    [
        .. study.Variants.SelectMany(Evaluations).SelectMany(evaluation => evaluation.AllMetrics)
            .Where(value => value.Value is not null)
            .Select(value => value.Metric)
            .DistinctBy(metric => metric.Key),
    ];

    public static double? ValueOf(this Evaluation evaluation, string metricKey) =>
        evaluation.AllMetrics.FirstOrDefault(value => value.Metric.Key == metricKey)?.Value;

    /// <summary>A metric's mean over seeds; null if no run has it.</summary>
    public static Estimate? Mean(this VariantResults variant, string metricKey) =>
        variant.Mean(evaluation => evaluation.ValueOf(metricKey));

    /// <summary>The mean over seeds of any figure of a run; null if no run has it.</summary>
    public static Estimate? Mean(this VariantResults variant, Func<Evaluation, double?> figure) =>
        Estimate.Of(variant.Evaluations().Select(figure));

    /// <summary>A row for each variant that has any of these metrics, and a column for each metric that is present.</summary>
    public static TextTable MetricTable(this StudyResults study, string name, string title, params string[] metricKeys)
    {
        var present = study.Metrics();
        Metric[] metrics = [.. metricKeys.SelectMany(key => present.Where(metric => metric.Key == key))];
        var table = new TextTable(name, title, ["Variant", .. metrics.Select(Column.Of)]);
        foreach (var variant in study.Variants)
        {
            Estimate?[] means = [.. metrics.Select(metric => variant.Mean(metric.Key))];
            if (means.Any(mean => mean is not null))
            {
                table.Add([variant.Name, .. means]);
            }
        }

        return table;
    }
}
