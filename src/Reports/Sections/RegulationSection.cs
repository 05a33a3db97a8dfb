using BidLab.Environments.Results;
using BidLab.Reports.Content;
using BidLab.Training.Results;

namespace BidLab.Reports.Sections;

/// <summary>The blocks market's frequency regulation: who provides it, and at what prices.</summary>
internal sealed class RegulationSection : IReportSection
{
    private const int MostListed = 40;

    public string Title => "Frequency regulation";

    public IEnumerable<Block> Build(StudyResults study)
    {
        var variants = study.With("regulation-awards");
        yield return Awards(study, variants, "capacity", new Axis("Capacity", "MW"));
        yield return Awards(study, variants, "mileage", new Axis("Mileage", "MW/h"));
        yield return Prices(study, variants);
        yield return Providers(variants);
    }

    private static Chart Awards(StudyResults study, IReadOnlyList<VariantResults> variants, string product, Axis axis)
    {
        var column = $"{product}_mw";
        var chart = new Chart($"regulation-{product}", $"Regulation {product} by provider", BlockSection.Time, axis)
        {
            Caption = "Upward regulation is above the axis, and downward below it.",
        };
        var shown = BlockSection.MainTechnologies(variants, "regulation-awards", column);
        return chart.ByVariant(study, variants, variant => variant.Table("regulation-awards").By("direction")
            .SelectMany(way => BlockSection.Stack(
                way.Rows, shown, row => (way.Key == "up" ? 1 : -1) * row.Number(column))));
    }

    private static Chart Prices(StudyResults study, IReadOnlyList<VariantResults> variants)
    {
        var chart = new Chart(
            "regulation-prices", "Regulation prices", BlockSection.Time, new Axis("Price", "money/MW"))
        {
            Caption =
                "The total is the marginal cost of one MW of capacity with one MW of mileage, and includes the energy "
                + "profit that providers give up. The capacity price is the total less the mileage price.",
        };
        foreach (var variant in variants)
        {
            foreach (var (direction, rows) in variant.Table("regulation-prices").By("direction"))
            {
                LineSeries Line(string part) => rows.Steps(part, "hour", $"{part}_price");

                chart.Panel($"{study.PanelTitle(variant)} {direction}".Trim())
                    .Add(Line("total"), Line("capacity"), Line("mileage"));
            }
        }

        return chart;
    }

    private static TextTable Providers(IReadOnlyList<VariantResults> variants)
    {
        var table = new TextTable(
            "regulation-providers",
            "Providers of regulation",
            "Variant", "Provider", new("Performance index", Decimals: 2), new("Ranking price", "money/MW"),
            new("Share of capacity", Metric.Share), new("Share of mileage", Metric.Share))
        {
            Caption =
                "The ranking price is the offer for one MW with all its mileage, weighted by the performance index.",
        };
        foreach (var variant in variants)
        {
            var groups = variant.Table("regulation-providers").By("technology")
                .OrderBy(group => group.Rows.Value("ranking_price")?.Mean);
            foreach (var (name, rows) in groups.Take(MostListed))
            {
                table.Add(
                    variant.Name, name, rows.Value("performance")?.Mean, rows.Value("ranking_price"),
                    rows.Value("capacity_share", Combine.Sum), rows.Value("mileage_share", Combine.Sum));
            }
        }

        return table;
    }
}
