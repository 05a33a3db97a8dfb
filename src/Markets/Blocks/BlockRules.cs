namespace BidLab.Markets.Blocks;

/// <summary>When regulation is bought.</summary>
internal enum RegulationClearing
{
    /// <summary>With energy, in one optimisation.</summary>
    Joint,

    /// <summary>After energy, from the room that its schedule leaves.</summary>
    Sequential,

    /// <summary>Not at all.</summary>
    None,
}

/// <summary>The design of stage 2.</summary>
internal sealed record BlockRules
{
    public RegulationClearing Regulation { get; init; }

    public PerformanceWeighting Weighting { get; init; }

    public int DaysPerClearing { get; init; } = 1;

    /// <summary>How far above the least cost the commitment may be, as a share of it; null to go by size.</summary>
    public double? MipGap { get; init; }
}
