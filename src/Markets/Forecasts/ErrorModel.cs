namespace BidLab.Markets.Forecasts;

/// <summary>What a forecast error is a share of.</summary>
internal enum ErrorBase
{
    /// <summary>The forecast for that period, which suits load.</summary>
    Forecast,

    /// <summary>The series' peak or the unit's capacity, which suits wind: it may blow when none is forecast.</summary>
    Peak,
}

/// <summary>Draws paths of forecast errors, one error per period of a case. It holds no state.</summary>
/// <param name="Process">The given parameters, or the estimates, at the case's period length.</param>
/// <param name="RelativeTo">What the errors are a share of.</param>
internal sealed record ErrorModel(ErrorProcess Process, ErrorBase RelativeTo = ErrorBase.Forecast)
{
    /// <summary>Null when the parameters were given. Its steps are those of the history.</summary>
    public ErrorPosterior? Posterior { get; init; }

    /// <summary>The length of a period of the case, in steps of the history.</summary>
    public double HistoryStepsPerPeriod { get; init; } = 1;

    /// <summary>Fills a path. A fitted model first draws its parameters, so that paths carry their doubt too.</summary>
    public void Draw(Rng rng, Span<double> errors) =>
        (Posterior?.Draw(rng).AtStep(HistoryStepsPerPeriod) ?? Process).Draw(rng, errors);

    /// <summary>What comes to pass when a forecast has an error. The caller keeps it within physical bounds.</summary>
    public double Actual(double forecast, double error, double peak) =>
        forecast + (error * (RelativeTo == ErrorBase.Peak ? peak : forecast));
}
