using BidLab.Markets;
using BidLab.Markets.Contracts;
using BidLab.Markets.Files;
using BidLab.Markets.Files.Tables;
using BidLab.Markets.Files.Units;

namespace BidLab.Interop.Metered;

/// <summary>The meter readings and schedules, by party and interval. They set the intervals that are settled.</summary>
internal sealed record MeterTable(
    Intervals Intervals, decimal[][] Mwh, decimal[]?[]? DayAheadMwh, decimal[]?[]? IntradayMwh)
{
    public static MeterTable Read(Sheets sheets, ContractRule rule, PartyRow[] parties) => sheets.Read(
        sheets.File.Meters, ["party", "mwh"], hasIntervals: true, sheet => Read(sheet, sheets.File, rule, parties));

    private static MeterTable Read(Sheet sheet, SettleFile file, ContractRule rule, PartyRow[] parties)
    {
        var problems = new Problems();
        var layout = problems.Try(() => Layout.Of(sheet, parties));
        var mwh = problems.Try(() => Readings(sheet, layout, file.Rounding));
        decimal[]?[]? Optional(string name) => rule.SettlesSchedules && sheet.Find(name) is { } column
            ? problems.Try(() => Schedules(sheet, column, layout, file.Rounding))
            : null;

        var (dayAhead, intraday) = (Optional("day_ahead_mwh"), Optional("intraday_mwh"));
        problems.ThrowIfAny();
        return new MeterTable(layout!.Intervals, mwh!, dayAhead, intraday);
    }

    private static decimal[][]? Readings(Sheet sheet, Layout? layout, Rounding rounding)
    {
        var cells = sheet.Amounts(sheet.Column("mwh"), Measure.Mwh, StepOf(layout));
        return layout?.Covers
            .Select(cover => cover?.Energy(row => cells[row], rounding) ?? new decimal[layout.Intervals.Count])
            .ToArray();
    }

    // Where the times are at fault, any step serves to check the numbers.
    private static TimeSpan StepOf(Layout? layout) => layout?.Intervals.Step ?? TimeSpan.FromHours(1);

    // A party whose cells are all blank is not in that market. Any other blank is a slip.
    private static decimal[]?[]? Schedules(Sheet sheet, TableColumn column, Layout? layout, Rounding rounding)
    {
        var cells = sheet.OptionalAmounts(column, Measure.Mwh, StepOf(layout));
        var problems = new Problems();
        decimal[]? Schedule(IntervalRows.Cover? cover)
        {
            var blanks = Array.FindAll(cover?.Rows ?? [], row => cells[row] is null);
            if (cover is null || blanks.Length == cover.Rows.Length)
            {
                return null;
            }

            foreach (var row in blanks.TakeWhile(_ => !problems.IsFull))
            {
                problems.Add(
                    column.PlaceOf(row), $"{column.Describe(row)}, unlike the party's other rows. Write a number.");
            }

            return cover.Energy(row => cells[row].GetValueOrDefault(), rounding);
        }

        var schedules = layout?.Covers.Select(Schedule).ToArray();
        problems.ThrowIfAny();
        return schedules?.Any(schedule => schedule is not null) == true ? schedules : null;
    }

    /// <summary>The intervals, and each party's rows for them; null for a trader without any.</summary>
    private sealed record Layout(Intervals Intervals, IntervalRows.Cover?[] Covers)
    {
        public static Layout Of(Sheet sheet, PartyRow[] parties)
        {
            var (table, column, problems) = (sheet.Table, sheet.Column("party"), new Problems());
            var keys = problems.Try(
                () => Sheet.Lookup(column, Array.ConvertAll(parties, party => party.Name), "parties"));
            var times = problems.Try(() => IntervalRows.RequireDates(table, table.Times(column)));
            problems.ThrowIfAny();

            var step = times!.Step ?? throw new InputException(
                table.Place, "the readings are all for one time, so its length is unknown. Set step_minutes.");
            var count = CountIntervals(table, times, step, parties.Length);
            var rows = new IntervalRows(table, times, keys!, times.Starts.Min(), step);
            var covers = parties
                .Select((party, p) => party.Role == Role.Trader && !rows.Has(p) || problems.IsFull
                    ? null
                    : problems.Try(() => rows.Find(p, $"the party '{party.Name}'", 0, count)))
                .ToArray();
            problems.ThrowIfAny();

            var starts = Array.ConvertAll(covers.First(cover => cover is not null)!.Rows, row => times.Starts[row]);
            return new Layout(new Intervals(starts, step, times.HasOffsets), covers);
        }

        private static int CountIntervals(Table table, RowTimes times, TimeSpan step, int parties)
        {
            var (first, last) = (times.Starts.Min(), times.Starts.Max());
            var count = ((last - first).Ticks / step.Ticks) + 1;
            int Line(DateTimeOffset start) => table.PlaceOf(Array.IndexOf(times.Starts, start)).Line;
            if (count > Limits.Periods || count * parties > 2L * Limits.TableRows)
            {
                throw new InputException(
                    table.Place,
                    $"rows {Line(first)} and {Line(last)} are {count} intervals apart, too many for {parties} parties. "
                    + "Check their dates, or settle a shorter span.");
            }

            return (int)count;
        }
    }
}
