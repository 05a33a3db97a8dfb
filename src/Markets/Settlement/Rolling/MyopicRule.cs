namespace BidLab.Markets.Settlement.Rolling;

/// <summary>Each round sees only its own interval, whatever the market's look-ahead (Feng et al., section 2.1).</summary>
internal sealed record MyopicRule : RollingRule
{
    public override int Window(int lookAhead) => 1;
}
