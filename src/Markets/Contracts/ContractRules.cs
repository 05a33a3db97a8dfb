using BidLab.Markets.Files;
using BidLab.Markets.Settlement;

namespace BidLab.Markets.Contracts;

internal static class ContractRules
{
    /// <summary>The rules of the commitment market.</summary>
    public static Catalog<SettlementRule> OnPrices { get; } = new Catalog<SettlementRule>("rule")
        .With<NodalContractRule>("nodal", "Energy beyond contracts trades at each party's own price.")
        .With<ContractVolumeRule>(
            "contract-volume", "Contracts at their strikes, the rest at the nodal price (Shanxi).")
        .With<ContractForDifferenceRule>(
            "contract-for-difference", "All output at the nodal price, plus differences and a rebate (Inner Mongolia).")
        .With<DeviationRule>("deviation", "Each position settles on its own, and deviations at the real-time price.");

    /// <summary>The rules of <c>bidlab settle</c>.</summary>
    public static Catalog<SettlementRule> WithTariffs { get; } = OnPrices
        .With<FixedTariffRule>("fixed", "Energy beyond contracts trades at one tariff.")
        .With<TimeOfUseTariffRule>("time-of-use", "Energy beyond contracts trades at the valley, flat or peak tariff.");
}
