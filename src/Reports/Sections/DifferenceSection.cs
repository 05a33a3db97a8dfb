using BidLab.Environments.Results;
using BidLab.Reports.Content;
using BidLab.Training.Results;
using BidLab.Training.Statistics;

namespace BidLab.Reports.Sections;

/// <summary>Compares variants seed by seed, and says how sure each difference is.</summary>
internal sealed class DifferenceSection : IReportSection
{
    private const int MostVariantsInPairs = 12;

    public string Title => "Differences";

    public IEnumerable<Block> Build(StudyResults study)
    {
        var metrics = Comparison.Headlines(study);
        (VariantResults Design, VariantResults Baseline)[] pairs =
        [
            .. study.Variants.Select(variant => (variant, BaselineOf(variant, study)))
                .Where(pair => pair.variant != pair.Item2),
        ];
        var comparisons =
            pairs.SelectMany(pair => metrics.Select(metric => Comparison.Paired(pair.Design, pair.Baseline, metric)));
        if (comparisons.Any(comparison => comparison?.HasTooFewSeeds == true))
        {
            yield return new Warning(
                $"Too few seeds to tell the variants apart from chance: that takes {PairedComparison.LeastSeeds} or " +
                "more finished seeds of each. Raise --seeds, unless nothing in the study is random.");
        }

        yield return Table("differences", "Each variant less the baseline", metrics, pairs) with
        {
            Caption = "Variants meet the same random draws, so they are compared seed by seed: the mean difference " +
                "± its 95% interval, and the posterior probability that the variant's figure is the higher. " +
                "\"Cannot tell\" lists the figures whose interval includes zero, for which these seeds are too few.",
        };
        if (study.Variants.Count is > 2 and <= MostVariantsInPairs)
        {
            var all = study.Variants.SelectMany(
                (baseline, index) => study.Variants.Skip(index + 1).Select(design => (design, baseline)));
            yield return Table("all-pairs", "Every pair of variants", metrics, all) with { Folded = true };
        }
    }

    /// <summary>The first variant; where several are swept, the first one's point with the same swept values.</summary>
    private static VariantResults BaselineOf(VariantResults variant, StudyResults study) =>
        study.Variants.DistinctBy(one => one.Family ?? one.Name).Count() > 1
            ? study.Variants.First(one => one.Swept.SequenceEqual(variant.Swept))
            : study.Variants[0];

    private static TextTable Table(
        string name, string title, IReadOnlyList<Metric> metrics, IEnumerable<(VariantResults, VariantResults)> pairs)
    {
        var columns = metrics.SelectMany(
            metric => (Column[])[Column.Of(metric), new("P(higher)", metric.Label.ToLowerInvariant(), 3)]);
        var table = new TextTable(name, title, ["Variant", "Baseline", .. columns, "Cannot tell"]);
        foreach (var (design, baseline) in pairs)
        {
            PairedComparison?[] results = [.. metrics.Select(metric => Comparison.Paired(design, baseline, metric))];
            string[] unclear =
            [
                .. metrics.Where(
                    (_, index) => results[index] is not ({ IsClear: true } or { IsTie: true, HasTooFewSeeds: false }))
                    .Select(metric => metric.Label.ToLowerInvariant()),
            ];
            var cells = results.SelectMany(result => (object?[])[result?.Difference, result?.ProbabilityHigher]);
            var verdict = unclear.Length == metrics.Count ? "all" : string.Join(", ", unclear);
            table.Add([design.Name, baseline.Name, .. cells, verdict]);
        }

        return table;
    }
}
