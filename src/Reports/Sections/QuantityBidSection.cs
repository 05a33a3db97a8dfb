using BidLab.Reports.Content;
using BidLab.Training.Results;

namespace BidLab.Reports.Sections;

/// <summary>What units with a forecast sell a day ahead, and what their deviations cost.</summary>
internal sealed class QuantityBidSection : IReportSection
{
    private const string Table = "day-ahead-quantities";

    public string Title => "Day-ahead quantities";

    public IEnumerable<Block> Build(StudyResults study)
    {
        var variants = study.With(Table, "period", "forecast_mw", "scheduled_mw");
        if (variants.Count == 0)
        {
            yield break;
        }

        var table = study.MetricTable(
            "deviations", "Quantities and deviations", "declared_share", "deviation_mwh", "penalties",
            "day_ahead_price", "mean_nodal_price");
        yield return table with
        {
            Caption = "A truthful seller offers 100% of its forecast. The nodal price is that of real time.",
        };

        var chart = new Chart(
            "day-ahead-quantities",
            "Day-ahead sales and the forecast",
            new Axis("Period"),
            new Axis("Power", "MW") { FromZero = true })
        {
            Caption = "Summed over the units that have a forecast error. Bands span the seeds.",
        };
        foreach (var variant in variants)
        {
            var sales = variant.Table(Table).Curve("period", "scheduled_mw", Combine.Sum);
            chart.Add(new LineSeries(variant.Name, sales.Among(variants.Count)));
        }

        var forecast = variants[0].Table(Table).Curve("period", "forecast_mw", Combine.Sum);
        yield return chart.Add(new LineSeries("Forecast", forecast) { Dashed = true, ColourOf = Series.Grey });
    }
}
