using BidLab.Environments.Results;
using BidLab.Training.Results;

namespace BidLab.Training;

/// <summary>The result of one seed of one variant.</summary>
/// <param name="Variant">The variant's name.</param>
/// <param name="Seed">The run's seed.</param>
/// <param name="Evaluation">How the trained policies fared; null if the run failed.</param>
/// <param name="Failure">Why the run failed; null if it did not.</param>
public sealed record RunOutcome(string Variant, int Seed, Evaluation? Evaluation, string? Failure)
{
    /// <summary>How the policies fared as training went on.</summary>
    public IReadOnlyList<CurvePoint> Curve { get; private init; } = [];

    internal static IReadOnlyList<RunOutcome> Of(StudyResults results) =>
    [
        .. from variant in results.Variants
           from run in variant.Runs
           select new RunOutcome(variant.Name, run.Seed, run.Evaluation, run.Failure) { Curve = run.Curve },
    ];
}
