using BidLab.Training.Equilibria;
using BidLab.Training.Experiments;
using BidLab.Training.Folders;
using BidLab.Training.Results;

namespace BidLab.Training.Runs;

/// <summary>Computes and stores the outcomes that a variant's runs are compared with. No learner sees them.</summary>
internal static class ReferenceRun
{
    // A trial run, or one in which nobody learns, should not wait for a search that takes longer than itself.
    private const int LeastStepsForMixing = 10_000;

    public static void Execute(Variant variant, RunFolder folder, RunOptions options) =>
        folder.WriteReferences(variant.Name, Compute(variant, options));

    private static IReadOnlyList<ReferenceOutcome> Compute(Variant variant, RunOptions options)
    {
        try
        {
            using var game = variant.CreateGame();
            var isLong = (long)variant.Episodes * variant.StepsPerEpisode >= LeastStepsForMixing;
            return References.For(game, RunSeeds.Evaluation(0), variant.Training.GapTolerance, mayMix: isLong);
        }
        catch (Exception error) when (TrainingRun.IsFailureOfRun(error))
        {
            options.Log?.Invoke($"{variant.Name}: no reference outcomes: {TrainingRun.Reason(error)}");
            return [];
        }
    }
}
