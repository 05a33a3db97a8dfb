using BidLab.Markets;
using MathNet.Numerics.Distributions;

namespace BidLab.Environments.Spot;

/// <summary>A random factor on all demand: normal around 1, and cut off at three standard deviations.</summary>
internal sealed class DemandNoise(double deviation)
{
    private const int Strata = 9;

    /// <summary>
    /// Equally likely factors that stand for the distribution in an evaluation. A deviating player must pick one offer
    /// for all of them, just as a learner must.
    /// </summary>
    public double[] Quantiles { get; } = deviation == 0
        ? [1]
        : [.. Enumerable.Range(0, Strata).Select(i => Normal.InvCDF(1, deviation, (i + 0.5) / Strata))];

    public double Draw(Rng rng) => deviation == 0 ? 1 : 1 + (deviation * Math.Clamp(rng.NextGaussian(), -3, 3));
}
