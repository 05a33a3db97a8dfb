using BidLab.Markets.Cases;

namespace BidLab.Markets.Forecasts;

/// <summary>What the operator knows as a horizon unfolds. It serves one pass through the horizon, in order.</summary>
/// <param name="forecast">The case as forecast a day ahead.</param>
/// <param name="seen">The same case, but with the revised series in place of their forecasts.</param>
/// <param name="series">The uncertain series.</param>
internal sealed class Outlook(Case forecast, Case seen, IReadOnlyList<RevisedSeries> series)
{
    public Case Forecast => forecast;

    /// <summary>What has come to pass up to the latest revision, and what is expected in the window after it.</summary>
    public Case Seen => seen;

    public static Outlook Perfect(Case system) => new(system, system, []);

    /// <summary>Reveals a period, and corrects the forecasts of a window that starts with it.</summary>
    public void Revise(int now, int count)
    {
        foreach (var one in series)
        {
            one.Revise(now, count);
        }
    }
}

/// <summary>A forecast that is corrected as its errors come to light, and kept between two bounds.</summary>
internal sealed class RevisedSeries(
    double[] forecast, double[] errors, ErrorModel model, double peak, double least, double most)
{
    private readonly double[] _seen = [.. forecast];

    /// <summary>A view that follows the revisions.</summary>
    public Series Seen => new(_seen);

    public void Revise(int now, int count)
    {
        for (var t = now; t < now + count; t++)
        {
            var error = model.Process.Expected(errors[now], t - now);
            _seen[t] = Math.Clamp(model.Actual(forecast[t], error, peak), least, most);
        }
    }
}
