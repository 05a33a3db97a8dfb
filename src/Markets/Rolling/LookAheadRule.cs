namespace BidLab.Markets.Rolling;

/// <summary>Rounds look ahead, but their later intervals are only advisory (Feng et al., section 2.2.1).</summary>
internal sealed record LookAheadRule : RollingRule;
