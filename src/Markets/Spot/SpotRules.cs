using BidLab.Markets.Files;
using BidLab.Markets.Settlement;

namespace BidLab.Markets.Spot;

internal static class SpotRules
{
    public static Catalog<SettlementRule> BuiltIn { get; } = new Catalog<SettlementRule>("rule")
        .With<NodalRule>("nodal", "Everyone trades at the price at their own bus.")
        .With<UniformRule>("uniform", "One load-weighted price, with sellers made whole to their offers.")
        .With<PayAsBidRule>("pay-as-bid", "Sellers receive their offers; buyers pay the average cost.")
        .With<FixedRule>("fixed", "Everyone trades at one tariff.")
        .With<TimeOfUseRule>("time-of-use", "Everyone trades at the valley, flat or peak tariff.")
        .With<BargainingRule>("bargaining", "Sellers receive their offers and a share of the way to the nodal price.");
}
