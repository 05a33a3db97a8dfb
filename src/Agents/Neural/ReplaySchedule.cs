namespace BidLab.Agents.Neural;

/// <summary>
/// When an off-policy learner updates, and how much it remembers. The defaults follow the length of training, so that
/// a market that affords only a few hundred clearings still gets about a thousand updates.
/// </summary>
internal sealed class ReplaySchedule
{
    private const double UpdatesSought = 1500;

    private readonly double _stepsPerUpdate;

    public ReplaySchedule(OffPolicyAlgorithm settings, long totalSteps)
    {
        _stepsPerUpdate = settings.StepsPerUpdate ?? Math.Clamp(totalSteps / UpdatesSought, 0.5, 24);
        var leastWarmUp = Math.Min(totalSteps / 8, 128);
        WarmUpSteps = settings.WarmUpSteps ?? (int)Math.Clamp(totalSteps / 40, leastWarmUp, 2048);

        // Old steps were played against rivals that have since changed, so replay is short.
        var leastReplay = Math.Clamp(totalSteps / 4, 32, 256);
        var replaySteps = settings.ReplaySteps ?? Math.Clamp(totalSteps / 16, leastReplay, 16_384);
        ReplaySteps = (int)Math.Clamp(totalSteps, 1, replaySteps);
    }

    public int WarmUpSteps { get; }

    public int ReplaySteps { get; }

    /// <summary>The updates that should have been made after so many steps.</summary>
    public long UpdatesDue(long steps) => (long)(Math.Max(0, steps - WarmUpSteps) / _stepsPerUpdate);
}
