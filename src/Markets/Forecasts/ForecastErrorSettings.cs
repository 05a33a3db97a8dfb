using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BidLab.Markets.Cases;
using BidLab.Markets.Files;
using BidLab.Markets.Files.Units;

namespace BidLab.Markets.Forecasts;

/// <summary>An autoregressive model of forecast errors: its parameters, or a history to fit them to.</summary>
internal record ForecastErrorSettings : Settings
{
    private const double UsualPersistence = 0.9;

    [Description("The standard deviation of the error, as a share: 0.03 is 3%. Give this, or forecast and actual.")]
    [Range(0.0, 1.0)]
    public double? Deviation { get; init; }

    [Description("The correlation between errors one hour apart. By default 0.9.")]
    [Range(0.0, 1.0, MaximumIsExclusive = true)]
    public double? Persistence { get; init; }

    [Description("The mean error, as a share. It is positive if actual values exceed their forecasts. By default 0.")]
    [Range(-1.0, 1.0)]
    public double? Bias { get; init; }

    [Description("A history of forecasts, of any length, to fit the parameters to.")]
    [Measured(Measure.MwOrShare)]
    public SeriesSetting? Forecast { get; init; }

    [Description("What came to pass in each step of that history.")]
    [Measured(Measure.MwOrShare)]
    public SeriesSetting? Actual { get; init; }

    [Description("The length of a step of the history. A table with finer steps is averaged to it.")]
    [Range(1, 1440)]
    public double HistoryMinutes { get; init; } = 60;

    [Description("What an error is a share of: each period's forecast (for load), or the peak (for wind and sun).")]
    public ErrorBase RelativeTo { get; init; }

    /// <summary>The model for periods of some length. It reads and fits the history, if there is one.</summary>
    public ErrorModel Resolve(double periodHours, Inputs inputs)
    {
        if (Deviation is { } deviation && Forecast is null && Actual is null)
        {
            var hourly = new ErrorProcess(Bias ?? 0, Persistence ?? UsualPersistence, deviation);
            return new ErrorModel(hourly.AtStep(periodHours), RelativeTo);
        }

        if (Forecast is null || Actual is null || (Deviation ?? Persistence ?? Bias) is not null)
        {
            throw new InputException(
                Place,
                "a forecast error is either given or fitted. Give deviation (and persistence and bias, if you wish), "
                + "or else both forecast and actual.");
        }

        var posterior = Fit(Forecast, Actual, inputs);
        var steps = periodHours * 60 / HistoryMinutes;
        return new ErrorModel(posterior.Estimate.AtStep(steps), RelativeTo)
        {
            Posterior = posterior,
            HistoryStepsPerPeriod = steps,
        };
    }

    private ErrorPosterior Fit(SeriesSetting forecastSeries, SeriesSetting actualSeries, Inputs inputs)
    {
        var (forecast, forecastStarts) = forecastSeries.Read(HistoryMinutes / 60, inputs);
        var (actual, actualStarts) = actualSeries.Read(HistoryMinutes / 60, inputs);
        if (forecast.Length != actual.Length || forecast.Length < ErrorPosterior.FewestErrors)
        {
            throw new InputException(
                Place,
                $"the history has {forecast.Length} forecasts and {actual.Length} actual values. "
                + $"Give as many of each, and at least {ErrorPosterior.FewestErrors}.");
        }

        if (forecastStarts is [var first, ..] && actualStarts is [var other, ..] && first != other)
        {
            throw new InputException(
                Place,
                $"the forecasts start at {first:yyyy-MM-dd HH:mm}, but the actual values at {other:yyyy-MM-dd HH:mm}. "
                + "Give both the same first_day.");
        }

        var posterior = new ErrorPosterior(Errors(forecast, actual));
        return posterior.IsStationary ? posterior : throw new InputException(
            Place,
            "the history's errors never change, or drift without returning to a mean, so no model fits them. "
            + "Check the two columns, give a longer history, or give deviation instead.");
    }

    private double[] Errors(double[] forecast, double[] actual)
    {
        var peak = forecast.Concat(actual).Max(Math.Abs);
        var zero = Array.FindIndex(forecast, value => Math.Abs(value) <= 1e-9 * peak);
        if (RelativeTo == ErrorBase.Forecast && zero >= 0)
        {
            throw new InputException(
                Place,
                $"forecast {zero + 1} of the history is zero, so no error is a share of it. Set relative_to: peak.");
        }

        return [.. forecast.Zip(actual, (f, a) => (a - f) / (RelativeTo == ErrorBase.Peak ? peak : f))];
    }
}
