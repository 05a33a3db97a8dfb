namespace BidLab.Markets.Forecasts;

/// <summary>
/// Forecast errors that follow a stationary first-order autoregression:
/// <c>e[t] - bias = persistence (e[t-1] - bias) + shock</c>, with normal shocks.
/// </summary>
/// <param name="Bias">The mean error.</param>
/// <param name="Persistence">The correlation between one step's error and the next, inside (-1, 1).</param>
/// <param name="Deviation">The standard deviation of the error, not of the shock.</param>
internal readonly record struct ErrorProcess(double Bias, double Persistence, double Deviation)
{
    /// <summary>Fills a path. Its first error comes from the stationary distribution.</summary>
    public void Draw(Rng rng, Span<double> errors)
    {
        var shock = Deviation * Math.Sqrt(1 - (Persistence * Persistence));
        for (var t = 0; t < errors.Length; t++)
        {
            errors[t] = t == 0
                ? Bias + (Deviation * rng.NextGaussian())
                : Expected(errors[t - 1], 1) + (shock * rng.NextGaussian());
        }
    }

    /// <summary>The error to expect some steps after one that has been seen.</summary>
    public double Expected(double seen, int stepsAhead) => Bias + (Math.Pow(Persistence, stepsAhead) * (seen - Bias));

    /// <summary>
    /// The same errors, sampled at steps that are a multiple of these. A negative correlation has no meaning between
    /// steps, and becomes none.
    /// </summary>
    public ErrorProcess AtStep(double multiple) =>
        multiple == 1 ? this : this with { Persistence = Math.Pow(Math.Max(0, Persistence), multiple) };
}
