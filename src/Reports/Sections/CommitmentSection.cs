using BidLab.Reports.Content;
using BidLab.Training.Results;

namespace BidLab.Reports.Sections;

/// <summary>Which units run when, and the prices at their buses.</summary>
internal sealed class CommitmentSection : IReportSection
{
    private const int MostUnits = 8;
    private const int MostPanels = 4;

    public string Title => "Commitment";

    public IEnumerable<Block> Build(StudyResults study)
    {
        var variants = study.With("commitment", "period", "unit", "on", "price", "reference_price");
        if (variants.Count > 0)
        {
            yield return Prices(study, Distinct(variants, "price"));
            yield return States(study, Distinct(variants, "on"));
        }
    }

    /// <summary>A few variants that differ in a column, spread from the first to the last.</summary>
    private static List<VariantResults> Distinct(IReadOnlyList<VariantResults> variants, string column)
    {
        string Values(VariantResults variant) =>
            string.Join(' ', variant.Table("commitment").All.Select(row => Math.Round(row.Number(column), 4)));

        var distinct = variants.DistinctBy(Values).ToList();
        return distinct.Count <= MostPanels
            ? distinct
            : [.. Enumerable.Range(0, MostPanels).Select(i => distinct[i * (distinct.Count - 1) / (MostPanels - 1)])];
    }

    private static Chart Prices(StudyResults study, List<VariantResults> variants)
    {
        var chart = new Chart("prices-at-units", "Nodal price at each unit", new Axis("Period"), Axis.Price)
        {
            Caption = "With the commitment fixed, beside the reference price against which differences are paid.",
        };
        foreach (var variant in variants)
        {
            var rows = variant.Table("commitment");
            var panel = chart.Panel(variants.Count > 1 ? study.PanelTitle(variant) : "");
            IReadOnlyList<ChartPoint> Means(SeedRows some, string column) =>
                [.. some.Curve("period", column).Select(point => new ChartPoint(point.X, point.Y))];

            var units = rows.By("unit").Take(MostUnits);
            panel.Add(units.Select(unit => new LineSeries(unit.Key, Means(unit.Rows, "price")) { Steps = true }));
            panel.Add(new LineSeries("Reference", Means(rows, "reference_price"))
            {
                Steps = true,
                Dashed = true,
                ColourOf = Series.Grey,
            });
        }

        return chart;
    }

    private static Chart States(StudyResults study, List<VariantResults> variants)
    {
        var chart = new Chart("commitment", "Units that are on", new Axis("Period"), new Axis("On (1) or off (0)"))
        {
            Caption = "Means over seeds. Variants with the same commitment are shown once.",
        };
        static bool IsEverOff(VariantResults variant) =>
            variant.Table("commitment").All.Any(row => row.Number("on") == 0);

        foreach (var variant in variants.Where(IsEverOff))
        {
            chart.Panel(variants.Count > 1 ? study.PanelTitle(variant) : "")
                .Add(new HeatMap("Unit", variant.Table("commitment").Cells("period", "unit", "on")));
        }

        return chart;
    }
}
