using BidLab.Markets;
using BidLab.Markets.Contracts;
using BidLab.Markets.Files;

namespace BidLab.Interop.Metered;

/// <summary>Holds a rule against the tables: it must have something to work on, and say what it leaves aside.</summary>
internal static class RuleInputs
{
    // Losses explain a few per cent. A greater difference between sales and purchases means that parties are missing.
    private const decimal MostLosses = 0.1m;

    public static void Check(SettleFile file, ContractRule rule, Trading<decimal> trading, Inputs inputs)
    {
        var name = ContractRules.WithTariffs.NameOf(rule);
        var running = trading.Contracts.Where(contract => contract.FirstPeriod != contract.EndPeriod).ToList();
        var hasSchedule = (trading.DayAheadMwh ?? trading.IntradayMwh) is not null
            || running.Any(contract => contract.Kind == ContractKind.Physical);
        if (rule.SettlesSchedules && !hasSchedule)
        {
            throw new InputException(
                file.Place,
                $"the rule {name} settles departures from a schedule, but no party has one. Give the meters a column "
                + "day_ahead_mwh (or name yours under columns), add physical contracts, or use the rule nodal.");
        }

        if (rule is PilotRule && running.Count == 0)
        {
            throw new InputException(
                file.Place,
                $"the rule {name} settles contracts, but none covers the metered days. Add some under contracts, or "
                + "use the rule nodal.");
        }

        if (rule is TariffRule && file.Prices is { } prices)
        {
            inputs.Notice(prices.Settings.Place, $"the prices table is not read, as the rule {name} has a tariff.");
        }

        if (!rule.SettlesSchedules && file.SystemImbalance is { } imbalance)
        {
            inputs.Notice(imbalance.Settings.Place, $"the system_imbalance table is not read under the rule {name}.");
        }

        NoticePartialMarket(file, rule, trading, inputs);
    }

    private static void NoticePartialMarket(SettleFile file, ContractRule rule, Trading<decimal> trading, Inputs inputs)
    {
        decimal Total(Role role) => trading.Parties.Select((_, party) => trading.Volume(party, role)).Sum();
        var (sold, bought) = (Total(Role.Seller), Total(Role.Buyer));
        var isNodal = trading.Nodes.Count > 1;
        (bool Applies, string Remedy)[] settings =
        [
            (isNodal && rule is PilotRule && rule.ReferenceNode is null, "settlement.reference_node"),
            (isNodal && rule.CongestionSurplus != Allocation.Kept, "settlement.congestion_surplus: kept"),
            (rule.ImbalanceFund != Allocation.Kept, "settlement.imbalance_fund: kept"),
            (rule is DeviationRule { PenaltyFactor: > 1 } && file.SystemImbalance is null, "system_imbalance"),
        ];
        var remedies = string.Join(", ", settings.Where(setting => setting.Applies).Select(setting => setting.Remedy));
        if (remedies.Length > 0 && Math.Abs(sold - bought) > MostLosses * Math.Max(sold, bought))
        {
            inputs.Notice(
                file.Place,
                $"sellers metered {sold:0.###} MWh and buyers {bought:0.###}, but the rule treats them as the whole "
                + $"market. If they are only a part of it, set {remedies}.");
        }
    }
}
