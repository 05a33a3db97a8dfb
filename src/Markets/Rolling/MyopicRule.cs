namespace BidLab.Markets.Rolling;

/// <summary>A round sees only its own interval, whatever the look-ahead (Feng et al., section 2.1).</summary>
internal sealed record MyopicRule : RollingRule
{
    public override int Window(int lookAhead) => 1;
}
