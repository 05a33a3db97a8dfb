using BidLab.Markets.Files;

namespace BidLab.Markets.Settlement;

/// <summary>The <c>settlement</c> block of an experiment: how quantities and prices become money.</summary>
public abstract record SettlementRule : Settings;
