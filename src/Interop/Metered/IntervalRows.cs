using BidLab.Markets;
using BidLab.Markets.Contracts;
using BidLab.Markets.Files;
using BidLab.Markets.Files.Tables;

namespace BidLab.Interop.Metered;

/// <summary>
/// A table of intervals, laid over the settlement's own. It may be finer or coarser than they are, and its rows outside
/// them are ignored. Each row falls in a slot: one of the table's own intervals.
/// </summary>
internal sealed class IntervalRows
{
    private readonly Table _table;
    private readonly RowTimes _times;
    private readonly long _slotTicks;
    private readonly long _intervalTicks;
    private readonly long _firstSlotTicks;
    private readonly long _leadTicks;
    private readonly ILookup<int, int> _rows;

    /// <param name="table">The table.</param>
    /// <param name="times">Its times.</param>
    /// <param name="keys">For each row, the series that it belongs to.</param>
    /// <param name="first">The start of the settlement.</param>
    /// <param name="step">The length of a settlement interval.</param>
    public IntervalRows(Table table, RowTimes times, int[] keys, DateTimeOffset first, TimeSpan step)
    {
        (_table, _times, _intervalTicks) = (table, times, step.Ticks);
        _slotTicks = times.Step?.Ticks ?? step.Ticks;
        _leadTicks = (((first - times.Starts[0]).Ticks % _slotTicks) + _slotTicks) % _slotTicks;
        _firstSlotTicks = first.UtcTicks - _leadTicks;
        var shorterTicks = Math.Min(_slotTicks, _intervalTicks);
        if (Math.Max(_slotTicks, _intervalTicks) % shorterTicks != 0 || _leadTicks % shorterTicks != 0)
        {
            throw new InputException(
                table.Place,
                $"its intervals of {new TimeSpan(_slotTicks).TotalMinutes} minutes do not line up with the meters' of "
                + $"{step.TotalMinutes}. Check its times, time_zone and step_minutes.");
        }

        _rows = Enumerable.Range(0, keys.Length).ToLookup(row => keys[row]);
    }

    /// <summary>Whether several of its rows make one settlement interval.</summary>
    public bool IsFiner => _slotTicks < _intervalTicks;

    /// <summary>The time that one of its rows covers.</summary>
    public TimeSpan Step => new(_slotTicks);

    /// <summary>A table other than the meters.</summary>
    public static IntervalRows Of(Table table, TableColumn? key, int[] keys, Intervals intervals)
    {
        var times = key is null ? table.Times() : table.Times(key);
        if (times.HasOffsets != intervals.HasOffsets)
        {
            throw new InputException(
                table.Place, "of this table and the meters, only one has UTC offsets. Set time_zone for all tables.");
        }

        return new IntervalRows(table, RequireDates(table, times), keys, intervals.Starts[0], intervals.Step);
    }

    public static RowTimes RequireDates(Table table, RowTimes times) => times.HasDates
        ? times
        : throw new InputException(table.Place, "the times have no dates. Add a column of dates.");

    public bool Has(int key) => _rows.Contains(key);

    /// <summary>One series' row in each slot of some intervals. A slot with no row, or with two, is refused.</summary>
    /// <param name="key">The series.</param>
    /// <param name="what">What messages call it, such as "the party 'Mill'".</param>
    /// <param name="first">The first interval that it must cover.</param>
    /// <param name="end">The first interval after those.</param>
    public Cover Find(int key, string what, int first, int end)
    {
        var (firstSlot, endSlot) = (SlotOf(first), SlotOf(end, roundUp: true));
        if (endSlot - firstSlot > Limits.TableRows)
        {
            throw new InputException(_table.Place, $"{what} would need over {Limits.TableRows} rows. Check the times.");
        }

        var rows = new int[endSlot - firstSlot];
        Array.Fill(rows, -1);
        var problems = new Problems();
        foreach (var row in _rows[key].TakeWhile(_ => !problems.IsFull))
        {
            var (slot, offTicks) = Math.DivRem(_times.Starts[row].UtcTicks - _firstSlotTicks, _slotTicks);
            if (offTicks != 0)
            {
                problems.Add(
                    _times.Column.PlaceOf(row), $"{_times.Column.Describe(row)}, out of step with the other rows.");
            }
            else if (slot >= firstSlot && slot < endSlot)
            {
                if (rows[slot - firstSlot] is >= 0 and var earlier)
                {
                    problems.Add(_times.Column.PlaceOf(row), Repeat(what, row, earlier));
                }

                rows[slot - firstSlot] = row;
            }
        }

        AddGaps(rows, firstSlot, what, problems);
        problems.ThrowIfAny();
        return new Cover(this, rows, first, end);
    }

    private long SlotOf(int interval, bool roundUp = false) =>
        (_leadTicks + (interval * _intervalTicks) + (roundUp ? _slotTicks - 1 : 0)) / _slotTicks;

    private string ClockRemedy => _times.HasOffsets ? "" : " If the clocks changed then, set time_zone.";

    private string Repeat(string what, int row, int earlier) =>
        $"row {_table.PlaceOf(row).Line} gives {what} the interval from {Show(_times.Starts[row])} again, after row "
        + $"{_table.PlaceOf(earlier).Line}. Remove one.{ClockRemedy}";

    private void AddGaps(int[] rows, long firstSlot, string what, Problems problems)
    {
        for (var slot = Array.IndexOf(rows, -1); slot >= 0 && !problems.IsFull; slot = Array.IndexOf(rows, -1, slot))
        {
            var missing = rows.AsSpan(slot).IndexOfAnyExcept(-1) is >= 0 and var length ? length : rows.Length - slot;
            var neighbour = slot > 0 ? rows[slot - 1] : missing < rows.Length ? rows[missing] : -1;
            var start = new DateTimeOffset(_firstSlotTicks + ((firstSlot + slot) * _slotTicks), TimeSpan.Zero);
            var local = _times.Clock.Show(start.ToOffset(_times.Starts[Math.Max(0, neighbour)].Offset));
            var beside = neighbour < 0
                ? ""
                : $", {(slot > 0 ? "after" : "before")} row {_table.PlaceOf(neighbour).Line}";
            problems.Add(
                neighbour < 0 ? _table.Place : _table.PlaceOf(neighbour),
                $"{what} has no row for the {(missing == 1 ? "interval" : $"{missing} intervals")} from {Show(local)}"
                + $"{beside}. Add {(missing == 1 ? "it" : "them")}.{ClockRemedy}");
            slot += missing;
        }
    }

    private string Show(DateTimeOffset moment) => Intervals.Show(moment, _times.HasOffsets);

    /// <summary>One series' rows over a run of settlement intervals.</summary>
    internal sealed class Cover(IntervalRows owner, int[] rows, int first, int end)
    {
        public int[] Rows => rows;

        /// <summary>The energy in each interval. Finer rows add up, and a coarser one is spread evenly.</summary>
        public decimal[] Energy(Func<int, decimal> mwh, Rounding rounding)
        {
            var parts = owner._slotTicks / owner._intervalTicks;
            return Each(slots => slots switch
            {
                [var row] when parts > 1 => rounding.Energy(mwh(row) / parts),
                [var row] => mwh(row),
                _ => slots.Sum(mwh),
            });
        }

        /// <summary>The price in each interval. Finer rows are averaged, by weights if there are any.</summary>
        public decimal[] Prices(Func<int, decimal> price, Func<int, decimal>? weight, Rounding rounding)
        {
            decimal Mean(ArraySegment<int> slots) =>
                Amounts.Mean<decimal>([.. slots.Select(price)], weight is null ? [] : [.. slots.Select(weight)]);

            return Each(slots => slots is [var row] ? price(row) : rounding.Price(Mean(slots)));
        }

        private decimal[] Each(Func<ArraySegment<int>, decimal> combine)
        {
            var count = (int)Math.Max(1, owner._intervalTicks / owner._slotTicks);
            var values = new decimal[end - first];
            for (var i = 0; i < values.Length; i++)
            {
                values[i] = combine(
                    new ArraySegment<int>(rows, (int)(owner.SlotOf(first + i) - owner.SlotOf(first)), count));
            }

            return values;
        }
    }
}
