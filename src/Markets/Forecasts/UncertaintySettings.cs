using System.ComponentModel;
using BidLab.Markets.Cases;
using BidLab.Markets.Files;

namespace BidLab.Markets.Forecasts;

/// <summary>The <c>uncertainty</c> block of a case.</summary>
internal sealed record UncertaintySettings : Settings
{
    [Description("The series of the case that are only forecasts, and how what comes to pass departs from each.")]
    public IReadOnlyList<ForecastSettings> Errors { get; init; } = [];

    [Description("What may happen in each period in place of the case as written, such as the outage of a line.")]
    public IReadOnlyList<ScenarioSettings> Scenarios { get; init; } = [];

    public static UncertaintySettings Of(Case system) => system.Section<UncertaintySettings>() ?? new();

    /// <summary>For a market in which a single clearing comes before any error is known.</summary>
    public void NoticeUndrawn(Inputs inputs)
    {
        if (Errors is [var first, ..])
        {
            inputs.Notice(first.Place, "this market is cleared on the forecasts. An experiment draws their errors.");
        }
    }
}
