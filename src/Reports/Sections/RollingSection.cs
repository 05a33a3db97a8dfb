using BidLab.Environments.Results;
using BidLab.Environments.Rolling;
using BidLab.Reports.Content;
using BidLab.Training.Results;

namespace BidLab.Reports.Sections;

/// <summary>The rolling market's incentives, and one day of its prices and settlements.</summary>
internal sealed class RollingSection : IReportSection
{
    private const string Intervals = "rolling-intervals";
    private const string FirstDay = "The first evaluated day of the first seed.";

    private static readonly Axis Interval = new("Interval");

    public string Title => "Rolling dispatch";

    public IEnumerable<Block> Build(StudyResults study)
    {
        var variants = study.With(Intervals);
        if (variants.Count == 0)
        {
            return [];
        }

        var ranked = study.With("priorities").Take(1).Select(variant => variant.Table("priorities").FirstSeed);
        return
        [
            Incentives(study),
            Load(study, variants),
            Prices(study, variants),
            Parts(study, variants),
            .. ranked.SelectMany(rows => new Block[] { Priorities(rows), ChosenRounds(rows) }),
            Fits(study),
        ];
    }

    private static TextTable Incentives(StudyResults study)
    {
        Metric[] metrics =
        [
            RollingMetrics.PriceDeviation, RollingMetrics.FirstLostOpportunityCost, RollingMetrics.LostOpportunityCost,
            RollingMetrics.Settlements, Metric.ShedEnergy, RollingMetrics.Spilled,
        ];
        var table = study.MetricTable("rolling-incentives", "Incentives", [.. metrics.Select(metric => metric.Key)]);
        return table with
        {
            Caption = "Price deviation is that of the first real-time price from the day-ahead one. Lost opportunity " +
                "cost is what units would gain by scheduling themselves. Feng et al. measure it at the first price, " +
                "but a unit that departs from its dispatch is settled at the last, which is what the whole " +
                "settlement's figure uses.",
        };
    }

    private static Chart Load(StudyResults study, IReadOnlyList<VariantResults> variants)
    {
        var chart = new Chart("rolling-load", "Load", Interval, new Axis("Load", "MW")) { Caption = FirstDay };
        var rows = variants[0].Table(Intervals).FirstSeed;
        chart.Add(
            rows.Steps("Served in real time", "period", "load_mw"),
            rows.Steps("Day-ahead", "period", "day_ahead_load_mw") with { Dashed = true });
        foreach (var variant in variants)
        {
            foreach (var (column, what) in new[] { ("shed_mw", "Shed"), ("spilled_mw", "Spilled") })
            {
                var points = variant.Table(Intervals).FirstSeed.Where(row => row.Number(column) > 1e-6);
                var name = $"{what}: {study.PanelTitle(variant)}".TrimEnd(' ', ':');
                chart.Add(new DotSeries(name, points.Curve("period", column)));
            }
        }

        return chart;
    }

    private static Chart Prices(StudyResults study, IReadOnlyList<VariantResults> variants)
    {
        var chart = new Chart("rolling-prices", "Day-ahead, first and last real-time prices", Interval, Axis.Price)
        {
            Caption = $"As in Figure 8 of Feng et al.; nodal prices averaged over load. {FirstDay} " +
                "The first price is marked where it is not the last.",
            SameScale = false,
        };
        foreach (var variant in variants)
        {
            var rows = variant.Table(Intervals).FirstSeed;
            var firsts = rows.Where(row => Math.Abs(row.Number("first_price") - row.Number("price")) > 1e-6)
                .Curve("period", "first_price");
            chart.Panel(study.PanelTitle(variant)).Add(
                rows.Steps("Day-ahead", "period", "day_ahead_price"),
                rows.Steps("Last real-time", "period", "price") with { Dashed = true },
                new DotSeries("First real-time", [.. firsts.Select(point => point with { X = point.X + 0.5 })]));
        }

        return chart;
    }

    private static Chart Parts(StudyResults study, IReadOnlyList<VariantResults> variants)
    {
        var chart = new Chart("rolling-price-parts", "What prices are made of", Interval, Axis.Price)
        {
            Caption = "The ramp part is what one more MWh from the price-setting unit costs in other intervals; it " +
                $"is negative where that MWh lets the unit rise sooner. {FirstDay} A panel is left out if its " +
                "prices repeat an earlier one's.",
            SameScale = false,
        };
        (string Name, string Column)[] parts =
            [("Energy", "energy_part"), ("Congestion", "congestion_part"), ("Ramp", "ramp_part")];
        (string Title, string Prefix)[] clearings = [("Day-ahead", "day_ahead_"), ("Real time", "")];
        var panels = clearings.SelectMany(clearing => variants.Select(variant => (
            Title: $"{clearing.Title}: {study.PanelTitle(variant)}".TrimEnd(' ', ':'),
            clearing.Prefix,
            Rows: variant.Table(Intervals).FirstSeed)));
        static string Prices(SeedRows rows, string prefix) =>
            prefix + string.Join(' ', rows.All.Select(row => Math.Round(row.Number(prefix + "price"), 6) + 0.0));
        foreach (var (title, prefix, rows) in panels.DistinctBy(panel => Prices(panel.Rows, panel.Prefix)))
        {
            chart.Panel(title).Add(parts.Select(
                part => new BarSeries(part.Name, rows.Curve("period", prefix + part.Column)) { Stacked = true }));
        }

        return chart;
    }

    private static Chart Priorities(SeedRows rows) =>
        new Chart("rolling-priorities", "The priority of each round", Interval, new Axis("Value", Metric.Price))
        {
            Caption = "An interval's cross-time value adds up the day-ahead ramp multipliers that bear on it (eq. 5 " +
                "of Feng et al.). A round's priority is the sum over its window (eq. 6 and Figure 7).",
        }.Add(
            new BarSeries("Priority of the round that starts here", rows.Curve("period", "priority")),
            new DotSeries("Cross-time value", rows.Curve("period", "cross_time_value")));

    // Three pairs of columns, as in the paper.
    private static TextTable ChosenRounds(SeedRows rows)
    {
        Column[] pair = ["Interval", "First settled in"];
        var table = new TextTable("rolling-rounds", "The round that settles first", [.. pair, .. pair, .. pair])
        {
            Caption = "As in Table 2 of Feng et al.: the window of the round with the highest priority among those " +
                "that cover the interval, or of the earliest on a tie.",
        };
        var cells = rows.All
            .Select(row => new[] { row.Text("period"), $"{row.Text("first_from")}–{row.Text("first_to")}" })
            .ToList();
        var height = (cells.Count + 2) / 3;
        for (var line = 0; line < height; line++)
        {
            var pairs = Enumerable.Range(0, 3).Select(k => cells.ElementAtOrDefault(line + (k * height)));
            table.Add([.. pairs.SelectMany(cell => cell ?? ["", ""])]);
        }

        return table with { Folded = height > 16 };
    }

    private static TextTable Fits(StudyResults study)
    {
        Column[] columns =
        [
            "Series", "Share of", new("Bias", Metric.Share), new("Deviation", Metric.Share),
            new("Persistence", "", 3), new("From", "", 3), new("To", "", 3),
        ];
        var table = new TextTable("forecast-fits", "Fitted forecast errors", columns)
        {
            Caption = "Persistence is the correlation from one step of the history to the next, with its 95% " +
                "credible interval.",
        };
        var rows = study.With("forecast-fits").SelectMany(variant => variant.Table("forecast-fits").FirstSeed.All);
        foreach (var row in rows.DistinctBy(row => string.Join('\n', row.Cells)))
        {
            table.Add([.. row.Cells]);
        }

        return table;
    }
}
