using BidLab.Environments.Results;
using BidLab.Reports.Content;
using BidLab.Training.Results;
using BidLab.Training.Statistics;

namespace BidLab.Reports.Sections;

/// <summary>Sets a paper's figures beside ours, and says whether they move the same way between variants.</summary>
internal sealed class PublishedSection : IReportSection
{
    public string Title => "Published figures";

    public IEnumerable<Block> Build(StudyResults study) =>
        study.Published.GroupBy(figure => figure.Source).Select(source => Table(study, source));

    private static TextTable Table(StudyResults study, IGrouping<string, PublishedFigure> source)
    {
        Column[] columns =
        [
            "Figure", "Variant", new("Published") { RoundsEachRow = true }, new("Ours") { RoundsEachRow = true },
            new("Published change", Metric.Share), new("Our change", Metric.Share), "Same direction",
        ];
        var table = new TextTable("published", source.Key, columns)
        {
            Caption = "Changes are from the first variant listed for each figure. Where a paper's data are not " +
                "available, levels need not agree, and the direction is what can be compared.",
        };
        foreach (var figures in source.GroupBy(figure => figure.Key))
        {
            var first = figures.First();
            var (label, scale) = Describe(study, figures.Key);
            foreach (var figure in figures)
            {
                var ours = Ours(study, figure);
                var theirChange = figure == first ? null : figure.Value - (double?)first.Value;
                var ourChange = figure == first ? null : ours?.Mean - Ours(study, first)?.Mean;
                table.Add(
                    label, figure.Variant, scale * figure.Value,
                    ours is null ? null : new Estimate(scale * ours.Mean, scale * ours.StandardDeviation, ours.Count),
                    theirChange / Math.Abs(first.Value), ourChange / Math.Abs(Ours(study, first)?.Mean ?? 0),
                    SameDirection(theirChange, ourChange, ours));
            }
        }

        return table;
    }

    private static string? SameDirection(double? theirs, double? ourChange, Estimate? ours)
    {
        if (theirs is null || ourChange is null)
        {
            return null;
        }

        var ourSign = Math.Abs(ourChange.Value) <= 1e-9 * Math.Max(1, Math.Abs(ours!.Mean))
            ? 0
            : Math.Sign(ourChange.Value);
        return ourSign == Math.Sign(theirs.Value) ? "yes" : "no";
    }

    /// <summary>
    /// A key is a metric, <c>profit</c> for all players', or <c>profit:PLAYER</c> or <c>action:PLAYER</c>.
    /// </summary>
    private static Estimate? Ours(StudyResults study, PublishedFigure figure)
    {
        if (study.Variants.FirstOrDefault(variant => variant.Name == figure.Variant) is not { } variant)
        {
            return null;
        }

        return figure.Key.Split(':', 2) switch
        {
            ["profit", var player] => Estimate.Of(variant.ResultsOf(player).Select(result => result.Profit)),
            ["action", var player] => PlayerSection.Strategy(variant, player),
            ["profit"] => variant.Mean(Comparison.Figure(Metric.Profit)),
            _ => variant.Mean(figure.Key),
        };
    }

    /// <summary>The figure's name, and the factor that brings it to the unit in that name.</summary>
    private static (string Label, double Scale) Describe(StudyResults study, string key)
    {
        var metric = key.Split(':', 2) switch
        {
            ["profit", var player] => new Metric(key, $"Profit of {player}", Metric.Money),
            ["action", var player] => new Metric(key, $"Mean action of {player}", ""),
            _ => study.Metrics().Append(Metric.Profit).FirstOrDefault(metric => metric.Key == key)
                ?? new(key, key, ""),
        };
        return (Figures.Heading(metric.Label, metric.Unit), metric.Unit == Metric.Share ? 100 : 1);
    }
}
