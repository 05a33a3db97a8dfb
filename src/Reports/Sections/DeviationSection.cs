using BidLab.Environments.Results;
using BidLab.Reports.Content;
using BidLab.Training.Results;

namespace BidLab.Reports.Sections;

/// <summary>The forced-deviation test, which tells tacit collusion from a failure to learn.</summary>
internal sealed class DeviationSection : IReportSection
{
    private static readonly Axis Step = new("Steps after the deviation");

    public string Title => "Forced deviation";

    public IEnumerable<Block> Build(StudyResults study) =>
    [
        new Paragraph(
            "One player is made to play its best response once, usually an undercut, and then follows its policy " +
            "again. If rivals answer with lower offers so that this does not pay, their high offers are tacit " +
            "collusion. If they ignore it and it pays, the player has simply failed to learn."),
        Response(study, "action", "Offers after one player deviates", new Axis("Change in action")),
        Response(study, "profit", "Profits after one player deviates", new Axis("Change in profit", Metric.Money)),
        Verdicts(study),
    ];

    private static Chart Response(StudyResults study, string column, string title, Axis axis)
    {
        var chart = new Chart($"deviation-{column}", title, Step, axis with { FromZero = true })
        {
            Caption = "The change from the same steps without the deviation, averaged over each player's turn as " +
                "the deviator. Bands run from the least seed to the greatest.",
        };
        foreach (var variant in study.With("deviation", "deviator", "step", "player", column, $"baseline_{column}"))
        {
            foreach (var (name, deviates) in new[] { ("deviator", true), ("rivals", false) })
            {
                var change = variant.Table("deviation")
                    .Where(row => (row.Text("player") == row.Text("deviator")) == deviates)
                    .Curve("step", row => row.Number(column) - row.Number($"baseline_{column}"));
                chart.Panel(study.PanelTitle(variant))
                    .Add(new LineSeries(name, change) { Markers = change.Count <= 24 });
            }
        }

        return chart;
    }

    private static TextTable Verdicts(StudyResults study)
    {
        Column[] columns =
        [
            "Variant", "Deviator", new("One-shot gain", Metric.Money), new("Discounted gain", Metric.Money),
            new("Rivals' response", Metric.Share), "Verdict",
        ];
        var table = new TextTable("deviation", "Did the deviation pay?", columns)
        {
            Caption = "The rivals' response is the change in their next action, as a share of its range.",
        };
        foreach (var variant in study.With(
            "deviation-summary", "deviator", "one_shot_gain", "discounted_gain", "rival_response", "verdict"))
        {
            foreach (var (deviator, rows) in variant.Table("deviation-summary").By("deviator"))
            {
                var verdicts = rows.All.CountBy(row => row.Text("verdict"))
                    .OrderByDescending(verdict => verdict.Value)
                    .Select(verdict => $"{verdict.Key} ({Figures.Count(verdict.Value, "seed")})");
                table.Add(
                    variant.Name, deviator, rows.Value("one_shot_gain"), rows.Value("discounted_gain"),
                    rows.Value("rival_response"), string.Join("; ", verdicts));
            }
        }

        return table;
    }
}
