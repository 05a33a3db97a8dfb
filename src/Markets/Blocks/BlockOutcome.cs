using BidLab.Markets.Metrics;

namespace BidLab.Markets.Blocks;

/// <summary>The quantities and prices of both stages.</summary>
/// <param name="Market">What was offered.</param>
/// <param name="Auction">Stage 1. All else is stage 2.</param>
internal sealed record BlockOutcome(BlockCase Market, AuctionResult Auction)
{
    public required IReadOnlyList<PeriodResult> Periods { get; init; }

    /// <summary>By order: what it finally sells or buys.</summary>
    public required IReadOnlyList<Award> Deliveries { get; init; }

    /// <summary>By period, then by unit.</summary>
    public required IReadOnlyList<bool[]> On { get; init; }

    /// <summary>Two for each period: upwards, then downwards.</summary>
    public required IReadOnlyList<ServiceResult> Services { get; init; }

    /// <summary>
    /// What stage 2 minimises: offered costs, with regulation weighted, plus curtailment and shortfalls.
    /// </summary>
    public double Objective { get; init; }

    /// <summary>The largest of any window.</summary>
    public double MipGap { get; init; }
}
