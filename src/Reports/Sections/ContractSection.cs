using System.Globalization;
using BidLab.Environments.Results;
using BidLab.Reports.Content;
using BidLab.Training.Results;
using BidLab.Training.Statistics;

namespace BidLab.Reports.Sections;

/// <summary>What each unit earns and offers under each contract rule, scenario by scenario.</summary>
internal sealed class ContractSection : IReportSection
{
    private const string Table = "revenues";
    private const string CoverKey = "market.cover.share";
    private const string Shanxi = "contract-volume";
    private const string InnerMongolia = "contract-for-difference";
    private const int MostUnits = 12;

    public string Title => "Contracts";

    public IEnumerable<Block> Build(StudyResults study)
    {
        var variants = study.With(Table, "unit", "contract_mwh", "revenue", "settled_price", "offer_over_cost");
        var rows = variants.SelectMany(variant => variant.Table(Table).All).ToList();
        if (rows.TrueForAll(row => row.Number("contract_mwh") == 0))
        {
            yield break;
        }

        var units = rows.Largest(row => row.Text("unit"), row => Math.Abs(row.Number("revenue")), MostUnits);
        var scenarios = Scenarios(variants);
        yield return Offers(variants, units);
        yield return Outcomes(scenarios);
        yield return ByUnit(
            scenarios, units, "revenue", new Axis("Revenue", Metric.Money), (rule, bars) => new BarSeries(rule, bars));
        yield return ByUnit(
            scenarios,
            units,
            "settled_price",
            new Axis("Average settled price", Metric.Price),
            (rule, dots) => new DotSeries(rule, dots));
        yield return Differences(scenarios, units);
    }

    /// <summary>The variants that differ in nothing but their rule, under what they have in common.</summary>
    private static ILookup<string, VariantResults> Scenarios(IReadOnlyList<VariantResults> variants)
    {
        var families = variants.DistinctBy(variant => variant.Family).Count();
        var pairings = variants.DistinctBy(variant => (variant.Family, variant.Rule)).Count();
        var areNamedByRule = pairings == families && variants.DistinctBy(variant => variant.Rule).Count() == families;

        string Scenario(VariantResults variant)
        {
            var swept = variant.Swept
                .Where(key => key.Key != "settlement.rule")
                .Select(key => key.Key == CoverKey ? $"cover {100 * Cover(variant):0.#}%" : $"{key.Key} = {key.Value}");
            return string.Join(", ", areNamedByRule || families == 1 ? swept : swept.Prepend(variant.Family));
        }

        return variants.ToLookup(Scenario);
    }

    private static double Cover(VariantResults variant) => double.TryParse(
        variant.Swept.FirstOrDefault(swept => swept.Key == CoverKey).Value, CultureInfo.InvariantCulture, out var share)
        ? share
        : double.NaN;

    private static Estimate? Of(VariantResults variant, string unit, string column) =>
        variant.Table(Table).Where("unit", unit).Value(column);

    private static Chart ByUnit(
        ILookup<string, VariantResults> scenarios,
        IReadOnlyList<string> units,
        string column,
        Axis axis,
        Func<string, ChartPoint[], Series> draw)
    {
        var chart = new Chart($"{column.Replace('_', '-')}-by-unit", $"{axis.Label} by unit", new Axis("Unit"), axis)
        {
            Caption = "From contracts, spot energy, rebates and any make-whole payments. Means over seeds.",
        };

        ChartPoint[] Points(VariantResults variant) =>
            [.. units.Select(unit => ChartPoint.At(unit, Of(variant, unit, column)?.Mean ?? double.NaN))];

        foreach (var scenario in scenarios)
        {
            chart.Panel(scenario.Key).Add(scenario.Select(variant => draw(variant.Rule ?? "", Points(variant))));
        }

        return chart;
    }

    private static Chart Offers(IReadOnlyList<VariantResults> variants, IReadOnlyList<string> units)
    {
        var chart = new Chart(
            "offers-against-cover",
            "Offers against contract cover",
            new Axis("Cover", Metric.Share),
            new Axis("Offer over true cost"))
        {
            Caption = "The area under each unit's offer over that under its cost, at its output. Bands span the seeds.",
        };
        static string Line(VariantResults variant) => string.Join(
            ", ", variant.Swept.Where(key => key.Key != CoverKey).Select(key => key.Value).Prepend(variant.Family));

        var lines = variants.Where(one => one.Players.Count > 0 && double.IsFinite(Cover(one))).ToLookup(Line);
        foreach (var (unit, line) in units.SelectMany(unit => lines.Select(line => (unit, line))))
        {
            var points = line.OrderBy(Cover).Select(variant => ChartPoint.Spanning(
                Cover(variant),
                variant.Table(Table).Where("unit", unit).All.Select(row => row.Number("offer_over_cost"))));
            chart.Panel(unit).Add(new LineSeries(line.Key, [.. points]) { Markers = true });
        }

        return chart;
    }

    private static IEnumerable<(string Name, VariantResults Volume, VariantResults Difference)> Pairs(
        ILookup<string, VariantResults> scenarios) =>
        from scenario in scenarios
        from volume in scenario.Where(variant => variant.Rule == Shanxi).Take(1)
        from difference in scenario.Where(variant => variant.Rule == InnerMongolia).Take(1)
        select (scenario.Key, volume, difference);

    private static TextTable Outcomes(ILookup<string, VariantResults> scenarios)
    {
        (string Key, Column Column)[] metrics =
        [
            ("congestion_rent", new("Congestion rent", Metric.Money)),
            ("full_line_hours", new("Lines at their limit", "line-hours")),
            ("mean_nodal_price", new("Mean nodal price", Metric.Price)),
            ("welfare", new("Welfare", Metric.Money)),
        ];
        var table = new TextTable(
            "contract-rule-effects",
            $"What {Shanxi} changes, against {InnerMongolia}",
            ["Scenario", .. metrics.Select(metric => metric.Column)])
        {
            Caption = "Differences, paired by seed, with their 95% intervals. Wang et al. assert that the first rule "
                + "lowers the offers of remote units, and so worsens congestion.",
        };
        foreach (var (name, volume, difference) in Pairs(scenarios).Where(pair => pair.Volume.Players.Count > 0))
        {
            Estimate? Change(string key) => volume.Paired(difference, key, (one, other) => one - other);
            table.Add([name, .. metrics.Select(metric => Change(metric.Key))]);
        }

        return table;
    }

    private static TextTable Differences(ILookup<string, VariantResults> scenarios, IReadOnlyList<string> units)
    {
        var table = new TextTable(
            "contract-rule-revenues",
            $"Revenue under {InnerMongolia}, against {Shanxi}",
            ["Scenario", .. units.Select(unit => new Column(unit, Metric.Share))])
        {
            Caption = "Wang et al. report that a unit near the load gains much, that remote units lose, and that the "
                + "scenarios differ little.",
        };
        foreach (var (name, volume, difference) in Pairs(scenarios))
        {
            double? Change(string unit) => Of(volume, unit, "revenue")?.Mean is > 0 and var before
                ? (Of(difference, unit, "revenue")?.Mean / before) - 1
                : null;
            table.Add([name, .. units.Select(Change)]);
        }

        return table;
    }
}
