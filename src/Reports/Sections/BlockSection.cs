using BidLab.Environments.Results;
using BidLab.Reports.Content;
using BidLab.Training.Results;

namespace BidLab.Reports.Sections;

/// <summary>The blocks market's energy: who generates, at what prices, and which blocks were turned away.</summary>
internal sealed class BlockSection : IReportSection
{
    private const int MostTechnologies = 10;
    private const int MostListed = 100;

    public static Axis Time { get; } = new("Hours from the start");

    public string Title => "Block orders";

    public IEnumerable<Block> Build(StudyResults study)
    {
        var variants = study.With("block-periods");
        if (variants.Count == 0)
        {
            yield break;
        }

        yield return study.MetricTable(
            "block-designs", "The designs compared", "welfare", "net_load_std", "renewable_share", "mean_price",
            "regulation_price");
        yield return Dispatch(study, variants);
        yield return RenewableShare(study, variants);
        yield return Prices(study, variants);
        yield return Exceptions(variants);
    }

    /// <summary>As many technologies as a legend can tell apart: those with the largest sums in a column.</summary>
    public static IReadOnlyList<string> MainTechnologies(
        IReadOnlyList<VariantResults> variants, string table, string column) => variants
        .SelectMany(variant => variant.Table(table).All)
        .Largest(row => row.Text("technology"), row => row.Number(column), MostTechnologies);

    /// <summary>An area over time for each of some technologies, and one for the rest.</summary>
    public static IEnumerable<AreaSeries> Stack(
        SeedRows rows, IReadOnlyList<string> shown, Func<ResultRow, double> y) =>
        shown.Select(name => (Name: name, Rows: rows.Where("technology", name)))
            .Append((Name: "others", Rows: rows.Where(row => !shown.Contains(row.Text("technology")))))
            .Select(group => new AreaSeries(group.Name, group.Rows.Curve("hour", y, Combine.Sum)) { Steps = true });

    private static Chart Dispatch(StudyResults study, IReadOnlyList<VariantResults> variants)
    {
        var chart = new Chart("dispatch-by-technology", "Dispatch by technology", Time, new Axis("Output", "MW"))
        {
            Caption = "Stage 2's dispatch, which adds up to the demand served.",
        };
        var shown = MainTechnologies(variants, "block-technologies", "dispatch_mw");
        return chart.ByVariant(
            study, variants, one => Stack(one.Table("block-technologies"), shown, row => row.Number("dispatch_mw")));
    }

    private static Chart RenewableShare(StudyResults study, IReadOnlyList<VariantResults> variants)
    {
        var chart = new Chart("renewable-share", "Renewable share of demand", Time, new Axis("Share", Metric.Share));
        foreach (var variant in variants.Where(variant => variant.Mean("renewable_share")?.Mean > 0))
        {
            var shares = variant.Table("block-periods").Curve(
                "hour", row => row.Number("renewable_mw") / row.Number("demand_mw"));
            chart.Add(new LineSeries(study.PanelTitle(variant), shares) { Steps = true });
        }

        return chart;
    }

    private static Chart Prices(StudyResults study, IReadOnlyList<VariantResults> variants) =>
        new Chart("block-energy-prices", "Nodal energy prices", Time, Axis.Price)
        {
            Caption = "Prices part where a line is full, and fall to the floor where an accepted block is curtailed.",
        }.ByVariant(study, variants, variant =>
        [
            variant.Table("block-periods").Steps("cheapest bus", "hour", "lowest_price"),
            variant.Table("block-periods").Steps("dearest bus", "hour", "highest_price"),
        ]);

    private static TextTable Exceptions(IReadOnlyList<VariantResults> variants)
    {
        var table = new TextTable(
            "paradoxically-rejected",
            "Paradoxically rejected blocks",
            "Variant", "Order", "Type", new("Limit price", Metric.Price), new("Volume", "MWh"),
            new("Forgone surplus", Metric.Money))
        {
            Caption =
                "Rejected in stage 1, though they would have gained at the prices paid; they are not compensated. "
                + $"At most {MostListed} of each variant's first seed are shown, and the table of orders has them all.",
        };
        foreach (var variant in variants)
        {
            var rejected = variant.Table("orders").FirstSeed.Where("status", "paradoxically-rejected").All;
            foreach (var row in rejected.OrderByDescending(row => row.Number("forgone_surplus")).Take(MostListed))
            {
                table.Add(
                    variant.Name, row.Text("order"), row.Text("type"), row.Number("price"), row.Number("offered_mwh"),
                    row.Number("forgone_surplus"));
            }
        }

        return table;
    }
}
