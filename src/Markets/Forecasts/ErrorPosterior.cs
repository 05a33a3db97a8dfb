using MathNet.Numerics.Distributions;

namespace BidLab.Markets.Forecasts;

/// <summary>
/// What a history of errors says about <c>e[t] = c + persistence * e[t-1] + shock</c>. Given the first error and the
/// reference prior <c>1 / variance</c>, the posterior is normal-inverse-gamma (Gelman et al., Bayesian Data Analysis,
/// 3rd ed., section 14.2). With the regressor centred, its two coefficients are independent given the variance.
/// </summary>
internal sealed class ErrorPosterior
{
    /// <summary>The fewest errors for which the posterior of the persistence has a variance.</summary>
    public const int FewestErrors = 6;

    private readonly int _pairs;
    private readonly double _meanBefore;
    private readonly double _meanAfter;
    private readonly double _spreadBefore;
    private readonly double _residualSquares;

    public ErrorPosterior(IReadOnlyList<double> errors)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(errors.Count, FewestErrors);
        var pairs = errors.Zip(errors.Skip(1), (before, after) => (Before: before, After: after)).ToArray();
        _pairs = pairs.Length;
        _meanBefore = pairs.Average(pair => pair.Before);
        _meanAfter = pairs.Average(pair => pair.After);

        var centred = Array.ConvertAll(pairs, pair => (X: pair.Before - _meanBefore, Y: pair.After - _meanAfter));
        _spreadBefore = centred.Sum(pair => pair.X * pair.X);
        Persistence = centred.Sum(pair => pair.X * pair.Y) / _spreadBefore;
        _residualSquares = centred.Sum(pair => Math.Pow(pair.Y - (Persistence * pair.X), 2));
    }

    /// <summary>The posterior mean of the persistence, which is its least-squares estimate.</summary>
    public double Persistence { get; }

    /// <summary>Whether the errors vary, and return to a mean. Nothing can be drawn otherwise.</summary>
    public bool IsStationary => _spreadBefore > 1e-24 * _pairs && Math.Abs(Persistence) < 1 - 1e-9;

    /// <summary>The process at the least-squares estimates.</summary>
    public ErrorProcess Estimate => Process(_meanAfter, Persistence, ShockVariance);

    private int Freedom => _pairs - 2;

    private double ShockVariance => _residualSquares / Freedom;

    /// <summary>The central credible interval of the persistence, whose marginal posterior is Student's t.</summary>
    public (double Low, double High) PersistenceInterval(double probability)
    {
        var half = StudentT.InvCDF(0, 1, Freedom, (1 + probability) / 2) * Math.Sqrt(ShockVariance / _spreadBefore);
        return (Persistence - half, Persistence + half);
    }

    /// <summary>Draws a process from the posterior, confined to those that are stationary.</summary>
    public ErrorProcess Draw(Rng rng)
    {
        if (!IsStationary)
        {
            throw new InvalidOperationException("The errors do not return to a mean.");
        }

        while (true)
        {
            // A chi-squared variable with k degrees of freedom is gamma with shape k / 2 and rate 1 / 2.
            var variance = _residualSquares / Gamma.Sample(rng, Freedom / 2.0, 0.5);
            var level = _meanAfter + (Math.Sqrt(variance / _pairs) * rng.NextGaussian());
            var persistence = Persistence + (Math.Sqrt(variance / _spreadBefore) * rng.NextGaussian());
            if (Math.Abs(persistence) < 1)
            {
                return Process(level, persistence, variance);
            }
        }
    }

    private ErrorProcess Process(double level, double persistence, double shockVariance) => new(
        Bias: (level - (persistence * _meanBefore)) / (1 - persistence),
        persistence,
        Deviation: Math.Sqrt(shockVariance / (1 - (persistence * persistence))));
}
