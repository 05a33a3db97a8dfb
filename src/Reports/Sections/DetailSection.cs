using BidLab.Environments.Results;
using BidLab.Reports.Content;
using BidLab.Training.Results;

namespace BidLab.Reports.Sections;

/// <summary>Closes the report with the remaining metrics, each run's figures and the experiment itself.</summary>
internal sealed class DetailSection : IReportSection
{
    public string Title => "Details";

    public IEnumerable<Block> Build(StudyResults study)
    {
        var headlines = Comparison.Headlines(study);
        string[] others = [.. study.Metrics().Except(headlines.Append(Metric.NashGap)).Select(metric => metric.Key)];
        yield return study.MetricTable("metrics", "Other metrics", others);
        yield return Runs(study, headlines);
        if (study.ResolvedExperiment.Length > 0)
        {
            yield return new Listing("The experiment, with every default filled in", study.ResolvedExperiment);
        }
    }

    private static TextTable Runs(StudyResults study, IReadOnlyList<Metric> headlines)
    {
        Column[] columns = ["Variant", "Seed", .. headlines.Select(Column.Of), Column.Of(Metric.NashGap), "Outcome"];
        var table = new TextTable("runs", "Every run", columns) { Folded = true };
        foreach (var variant in study.Variants)
        {
            foreach (var (seed, evaluation, failure, _) in variant.Runs)
            {
                var figures =
                    headlines.Select(metric => evaluation is null ? null : Comparison.Figure(metric)(evaluation));
                var gap = Comparison.Bounded(TextTable.EstimateIn(evaluation?.NashGap), variant);
                var outcome = evaluation is null
                    ? $"failed: {failure}"
                    : Verdict.Of(study, variant, evaluation);
                table.Add([variant.Name, seed, .. figures, gap, outcome]);
            }
        }

        return table;
    }
}
