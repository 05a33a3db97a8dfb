using BidLab.Markets.Files;
using BidLab.Markets.Settlement.Contracts;

namespace BidLab.Markets.Settlement.Metered;

/// <summary>A user's own tables, settled under a rule.</summary>
/// <param name="File">What named the tables.</param>
/// <param name="Intervals">The intervals of the statements' lines.</param>
/// <param name="Statements">The result.</param>
internal sealed record MeteredSettlement(SettleFile File, Intervals Intervals, Statements<decimal> Statements)
{
    // Losses explain a few per cent. A greater difference between sales and purchases means that parties are missing.
    private const decimal MostLosses = 0.1m;
    private const int ManyReadings = 1_000_000;

    public string RuleName => ContractRules.WithTariffs.NameOf(Statements.Settler.Rule);

    public static MeteredSettlement Of(SettleFile file, ContractRule rule, Inputs inputs)
    {
        try
        {
            return Settle(file, rule, inputs);
        }
        catch (OverflowException)
        {
            throw new InputException(file.Place, "the amounts are too large for exact money. Check the tables' units.");
        }
    }

    private static MeteredSettlement Settle(SettleFile file, ContractRule rule, Inputs inputs)
    {
        Sheet.CheckColumnNames(file);
        var parties = PartyTable.Read(file, inputs);
        var meters = MeterTable.Read(file, rule, parties, inputs);

        // A month of readings leaves hundreds of MB of text behind, which the next tables would otherwise add to.
        if ((long)parties.Length * meters.Intervals.Count > ManyReadings)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        var trading = Join(file, rule, parties, meters, inputs);
        NoticePartialMarket(file, rule, trading, inputs);
        var statements = new Statements<decimal>(trading, rule, file.Rounding);
        var joined = trading.Periods / statements.Settler.Trading.Periods;
        return new MeteredSettlement(file, meters.Intervals.Joined(joined), statements);
    }

    private static Trading<decimal> Join(
        SettleFile file, ContractRule rule, PartyRow[] rows, MeterTable meters, Inputs inputs)
    {
        var (intervals, problems) = (meters.Intervals, new Problems());
        var prices = rule is TariffRule
            ? PriceTable.None(intervals)
            : problems.Try(() => PriceTable.Read(file, rule, meters, inputs));
        var parties = problems.Each(
            rows, row => new Party(row.Name, row.Role, prices?.NodeOf(row)) { IsDispatched = row.IsDispatched });
        var names = Array.ConvertAll(rows, row => row.Name);
        var contracts = problems.Try(
            () => ContractTable.Read(file, names, prices?.Nodes ?? [PriceTable.Everywhere], intervals, inputs));
        var imbalance = problems.Try(() => rule.SettlesSchedules ? ReadImbalance(file, intervals, inputs) : null);
        problems.ThrowIfAny();
        return new Trading<decimal>
        {
            PeriodMinutes = intervals.Step.TotalMinutes,
            Hours = Array.ConvertAll(intervals.Starts, start => start.TimeOfDay.TotalHours),
            Nodes = prices!.Nodes,
            Parties = parties,
            MeteredMwh = meters.Mwh,
            DayAheadMwh = meters.DayAheadMwh,
            IntradayMwh = meters.IntradayMwh,
            RealTimePrices = prices.RealTime,
            DayAheadPrices = prices.DayAhead,
            IntradayPrices = prices.Intraday,
            Contracts = contracts!,
            SystemImbalanceMwh = imbalance,
        };
    }

    private static decimal[]? ReadImbalance(SettleFile file, Intervals intervals, Inputs inputs)
    {
        if (file.SystemImbalance is not { } source)
        {
            return null;
        }

        var sheet = new Sheet(file, source, inputs, "mwh", "mwh");
        var cells = sheet.Column("mwh").Volumes();
        return IntervalRows.Of(sheet.Table, null, new int[cells.Length], intervals)
            .Find(0, "the system", 0, intervals.Count)
            .Energy(row => cells[row], file.Rounding);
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
