using MathNet.Numerics.Distributions;

namespace BidLab.Training.Statistics;

/// <summary>
/// One design against another on the same seeds. Both meet the same random draws, so the luck that they share cancels
/// in each seed's difference.
/// </summary>
/// <param name="Difference">The design's figure less the baseline's.</param>
internal sealed record PairedComparison(Estimate Difference)
{
    /// <summary>With two seeds the posterior is Cauchy's, which has not even a mean.</summary>
    public const int LeastSeeds = 3;

    /// <summary>Differences below this share of the figures compared are the solvers' rounding.</summary>
    private const double Rounding = 1e-9;

    public bool HasTooFewSeeds => Difference.Count < LeastSeeds;

    /// <summary>The designs gave the same figure on every seed.</summary>
    public bool IsTie => Difference.Mean == 0 && !(Difference.StandardDeviation > 0);

    /// <summary>The interval leaves out zero.</summary>
    public bool IsClear => !HasTooFewSeeds && (Difference.Low > 0 || Difference.High < 0);

    /// <summary>
    /// The posterior probability that the design's expected figure is the higher; null for a tie or too few seeds.
    /// For normal differences and the prior 1 / variance, the mean's posterior is Student's t with n - 1 degrees of
    /// freedom, centred on the sample mean and scaled by its standard error.
    /// </summary>
    public double? ProbabilityHigher
    {
        get
        {
            if (HasTooFewSeeds || IsTie)
            {
                return null;
            }

            return Difference.StandardError > 0
                ? StudentT.CDF(0, 1, Difference.Count - 1, Difference.Mean / Difference.StandardError)
                : (Difference.Mean > 0 ? 1 : 0);
        }
    }

    /// <summary>Compares figures by seed, on the seeds that both have; null if they share none.</summary>
    public static PairedComparison? Of(
        IReadOnlyDictionary<int, double> design, IReadOnlyDictionary<int, double> baseline)
    {
        var differences = design.Keys.Intersect(baseline.Keys)
            .Order()
            .Select(seed => Less(design[seed], baseline[seed]));
        return Estimate.Of(differences) is { } difference ? new(difference) : null;
    }

    private static double Less(double a, double b) =>
        Math.Abs(a - b) <= Rounding * Math.Max(Math.Abs(a), Math.Abs(b)) ? 0 : a - b;
}
