using System.ComponentModel;
using BidLab.Markets.Files;
using BidLab.Markets.Settlement;

namespace BidLab.Markets.Rolling;

/// <summary>A design of the real-time market: how far a round looks, which rounds settle, and at what price.</summary>
internal abstract record RollingRule : SettlementRule
{
    public static Catalog<SettlementRule> BuiltIn { get; } = new Catalog<SettlementRule>("rule")
        .With<LookAheadRule>("look-ahead", "Rounds look ahead, and only their first interval settles.")
        .With<MyopicRule>("myopic", "Each round clears and settles one interval alone.")
        .With<MultiIntervalRule>("multi-interval", "Every round settles its change to every interval that it covers.")
        .With<PriorityRule>("priority", "The round in which ramps matter most settles first, then the interval's own.")
        .With<TemporalPriceRule>("temporal-price", "Each unit's price includes its own ramp multipliers.");

    [Description("Whether the day-ahead schedule settles first. If not, all energy is traded in real time.")]
    public bool SettleDayAhead { get; init; } = true;

    [Description("Whether units are paid their lost opportunity cost, which is charged to load by volume.")]
    public bool Uplift { get; init; }

    /// <summary>The number of intervals in a round, given the market's setting.</summary>
    public virtual int Window(int lookAhead) => lookAhead;

    /// <summary>For each interval, the rounds that settle it, in order. The last is always its own.</summary>
    public virtual int[][] SettlingRounds(RollingOutcome outcome) =>
        [.. Enumerable.Range(0, outcome.Intervals).Select(interval => new[] { interval })];

    /// <summary>A unit's real-time price. Loads always pay the nodal price.</summary>
    public virtual double UnitPrice(ClearedInterval schedule, int unit, int bus) => schedule.Cleared.Prices[bus];
}
