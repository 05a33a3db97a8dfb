namespace BidLab.Markets.Rolling;

/// <summary>Every round settles its change to each interval that it covers (Feng et al., section 2.2.2).</summary>
internal sealed record MultiIntervalRule : RollingRule
{
    public override int[][] SettlingRounds(RollingOutcome outcome) =>
        [.. Enumerable.Range(0, outcome.Intervals).Select(interval => outcome.RoundsOver(interval).ToArray())];
}
