using BidLab.Markets;
using BidLab.Markets.Contracts;
using BidLab.Markets.Files;
using BidLab.Markets.Files.Units;

namespace BidLab.Interop.Metered;

/// <summary>A user's own tables, settled under a rule.</summary>
/// <param name="File">What named the tables.</param>
/// <param name="Intervals">The intervals of the statements' lines.</param>
/// <param name="Statements">The result.</param>
internal sealed record MeteredSettlement(SettleFile File, Intervals Intervals, Statements<decimal> Statements)
{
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
        ColumnNames.Check(file);
        var (sheets, problems) = (new Sheets(file, inputs), new Problems());
        var (trading, intervals) = problems.Try(() => Read(sheets, rule));
        sheets.ReportUnread(problems);
        problems.ThrowIfAny();

        RuleInputs.Check(file, rule, trading, inputs);
        var statements = new Statements<decimal>(trading, rule, file.Rounding);
        var joined = trading.Periods / statements.Settler.Trading.Periods;
        return new MeteredSettlement(file, intervals.Joined(joined), statements);
    }

    private static (Trading<decimal>, Intervals) Read(Sheets sheets, ContractRule rule)
    {
        var parties = PartyTable.Read(sheets);
        var meters = MeterTable.Read(sheets, rule, parties);

        // A month of readings leaves hundreds of MB of text behind, which the next tables would otherwise add to.
        if ((long)parties.Length * meters.Intervals.Count > ManyReadings)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        return (Join(sheets, rule, parties, meters), meters.Intervals);
    }

    private static Trading<decimal> Join(Sheets sheets, ContractRule rule, PartyRow[] rows, MeterTable meters)
    {
        var (intervals, problems) = (meters.Intervals, new Problems());
        var prices = rule is TariffRule
            ? PriceTable.None(intervals)
            : problems.Try(() => PriceTable.Read(sheets, rule, meters));
        var parties = problems.Each(
            rows, row => new Party(row.Name, row.Role, prices?.NodeOf(row)) { IsDispatched = row.IsDispatched });
        var names = Array.ConvertAll(rows, row => row.Name);
        var contracts = problems.Try(
            () => ContractTable.Read(sheets, names, prices?.Nodes ?? [PriceTable.Everywhere], intervals));
        var imbalance = problems.Try(() => rule.SettlesSchedules ? ReadImbalance(sheets, intervals) : null);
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

    private static decimal[]? ReadImbalance(Sheets sheets, Intervals intervals) =>
        sheets.File.SystemImbalance is not { } source ? null : sheets.Read(source, ["mwh"], hasIntervals: true, sheet =>
        {
            var rows = IntervalRows.Of(sheet.Table, null, new int[sheet.Table.RowCount], intervals);
            var cells = sheet.Amounts(sheet.Column("mwh"), Measure.Mwh, rows.Step);
            return rows.Find(0, "the system", 0, intervals.Count).Energy(row => cells[row], sheets.File.Rounding);
        });
}
