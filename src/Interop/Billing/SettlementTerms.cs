using BidLab.Interop.Metered;
using BidLab.Markets.Contracts;
using BidLab.Markets.Files;

namespace BidLab.Interop.Billing;

/// <summary>
/// What a reader needs in order to check a statement: the rule, the rounding and what became of the funds.
/// </summary>
internal static class SettlementTerms
{
    public static IEnumerable<string> Of(MeteredSettlement settlement)
    {
        var (file, intervals, rule) = (settlement.File, settlement.Intervals, settlement.Statements.Settler.Rule);
        var penalty = rule is DeviationRule { PenaltyFactor: > 1 and var factor }
            ? $", with a penalty factor of {factor}"
            : "";
        yield return $"Rule: {settlement.RuleName}{penalty}.";
        yield return $"Intervals: {intervals.Count} of {intervals.Step.TotalMinutes} minutes from {intervals.Show(0)}.";
        if (rule.SettlesSchedules)
        {
            var trading = settlement.Statements.Settler.Trading;
            static int Count(decimal[]?[]? schedules) => schedules?.Count(mwh => mwh is not null) ?? 0;
            yield return $"Parties with a day-ahead schedule: {Count(trading.DayAheadMwh)}. "
                + $"With intraday trades: {Count(trading.IntradayMwh)}.";
        }

        if (rule is not TariffRule)
        {
            yield return $"Reference price: {(rule.ReferenceNode is { } node ? $"that of {node}" : "load-weighted")}.";
        }

        yield return $"Rounding: each line to {file.MoneyDecimals} decimals and averaged prices to "
            + $"{Rounding.PriceDecimals}, halves {SettingKey.Word(file.Halves).Replace('-', ' ')}.";
        yield return $"Congestion surplus: {Describe(settlement.Statements.Congestion, rule.CongestionSurplus, file)}.";
        yield return $"Imbalance fund: {Describe(settlement.Statements.Imbalance, rule.ImbalanceFund, file)}.";
    }

    public static string Money(decimal amount, SettleFile file) =>
        amount.ToString($"N{file.MoneyDecimals}", System.Globalization.CultureInfo.InvariantCulture);

    private static string Describe(Fund<decimal> fund, Allocation allocation, SettleFile file) =>
        $"{Money(fund.Total, file)}, " + allocation switch
        {
            Allocation.Kept => "kept",
            _ when fund.Balance != 0 => "kept, as nobody has a share in it",
            Allocation.Rebate => "shared by metered energy, the sellers' part among those priced below the reference",
            Allocation.All => "shared among sellers and buyers by metered energy",
            _ => $"shared among {SettingKey.Word(allocation)} by metered energy",
        };
}
