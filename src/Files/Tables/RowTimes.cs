namespace BidLab.Markets.Files.Tables;

/// <summary>The interval that each row of a table covers.</summary>
internal sealed class RowTimes
{
    private readonly Table _table;
    private readonly TimeColumns _columns;
    private readonly WrittenTimes _written;
    private readonly TableColumn[] _keys;

    private RowTimes(Table table, TimeColumns columns, TableColumn[] keys, TimeSpan? usualStep)
    {
        _table = table;
        _columns = columns;
        _keys = keys;
        Clock = new LocalClock(table.Settings);
        _written = new WrittenTimes(table, columns, usualStep);
        Starts = Choose(columns.Number is null ? StampedStarts() : NumberedStarts());
    }

    /// <summary>
    /// When each row's interval starts, on the local clock. Without a zone or an offset, the offset is 0.
    /// </summary>
    public DateTimeOffset[] Starts { get; }

    /// <summary>The length of an interval, or null if the table has one time and no step_minutes.</summary>
    public TimeSpan? Step => _written.Step;

    /// <summary>False for a table with times of day or numbered periods but no dates.</summary>
    public bool HasDates => _written.HasDates;

    /// <summary>
    /// Whether <see cref="Starts"/> are true moments, by a time zone or offsets, and not just clock times.
    /// </summary>
    public bool HasOffsets => Clock.HasZone || _written.Times.Values.Any(time => time.Offset is not null);

    public LocalClock Clock { get; }

    /// <summary>The column to blame for a row's time.</summary>
    public TableColumn Column => _columns.Main;

    /// <summary>Null if the table has no times. The usual step serves where the table does not show its own.</summary>
    public static RowTimes? Of(Table table, TableColumn[] keys, TimeSpan? usualStep)
    {
        table.RequireRows();
        return TimeColumns.Find(table) is { } columns ? new RowTimes(table, columns, keys, usualStep) : null;
    }

    public static DateTimeOffset?[] Moments(Table table, TableColumn column, bool allowBlank)
    {
        var clock = new LocalClock(table.Settings);
        var moments = Dates.Read(table, column, isSeries: false, allowBlank).Select((date, row) =>
            date is not var (day, text) ? (DateTimeOffset?)null
            : text.Clock is not { } time ? clock.StartOf(day)
            : clock.Moments(day + time, text.Offset) is [var only] ? only
            : throw new InputException(
                column.PlaceOf(row),
                $"{column.Describe(row)}, when clocks change in {table.Settings.TimeZone}. Add its offset."));
        return [.. moments.Codes.Select(code => moments.Values[code])];
    }

    private Coded<DateTimeOffset[]> StampedStarts()
    {
        var times = _written.Times;
        if (times.Values.Any(time => time.Offset is not null) && !Clock.HasZone)
        {
            times.Select((time, row) => time.Offset
                ?? throw Fault(row, "and has no offset as others do. Add it, or set time_zone."));
        }

        if (!_written.MarkEnds)
        {
            return times.Select((time, row) => Existing(Clock.Moments(time.Local, time.Offset), row));
        }

        var step = Step ?? throw Fault(0, "and nothing shows how long its interval is. Set step_minutes.");
        var endsAreMoments = EndsAreMoments(step);
        return times.Select((time, row) =>
        {
            var onTheClock = endsAreMoments ? [] : Clock.Moments(time.Local - step, time.Offset);
            var byMoment = Clock.Moments(time.Local, time.Offset).Select(end => Clock.Show(end - step));
            return Existing(onTheClock.Length > 0 ? onTheClock : [.. byMoment], row);
        });
    }

    // If 02:00 to 03:00 repeats, its ends are 03:00 twice by the clock that ran, or 02:00 twice as true moments.
    private bool EndsAreMoments(TimeSpan step)
    {
        var telling = _written.Times.Select((time, _) =>
            Clock.Moments(time.Local, time.Offset).Length > Clock.Moments(time.Local - step, time.Offset).Length
            && Clock.Moments(time.Local, time.Offset).Length == 2);
        return Enumerable.Range(0, _table.RowCount)
            .Where(row => telling[row])
            .CountBy(row => (KeyOf(row), _written.Times[row]))
            .Any(repeats => repeats.Value > 1);
    }

    // On a day when clocks change, numbers either run on, 1 to 23 or 25, or follow the clock, skipping or repeating.
    private Coded<DateTimeOffset[]> NumberedStarts()
    {
        var step = Step ?? TimeSpan.Zero;
        var lastOfDay = _written.Times.Values
            .GroupBy(time => time.Day)
            .ToDictionary(day => day.Key, day => day.Max(t => t.Clock));
        return _written.Times.Select((time, row) =>
        {
            var midnight = Clock.StartOf(time.Day);
            var dayLength = Clock.StartOf(time.Day.AddDays(1)) - midnight;
            if (!HasDates || lastOfDay[time.Day] + step == dayLength)
            {
                return [Clock.Show(midnight + time.Clock)];
            }

            return time.Clock < TimeSpan.FromHours(24)
                ? Existing(Clock.Moments(time.Local), row)
                : throw Fault(row, "beyond the end of its day. If clocks went back that day, set time_zone.");
        });
    }

    private DateTimeOffset[] Existing(DateTimeOffset[] moments, int row) => moments.Length > 0
        ? moments
        : throw Fault(
            row, $"a time that clocks skip in {_table.Settings.TimeZone}. Correct it, or set time_zone to an offset.");

    // A time that occurs twice is settled by the order of its rows within each series.
    private DateTimeOffset[] Choose(Coded<DateTimeOffset[]> meanings)
    {
        var starts = new DateTimeOffset[_table.RowCount];
        var seen = new HashSet<(string, DateTimeOffset)>();
        var order = _table.Settings.RepeatedHour;
        for (var row = 0; row < starts.Length; row++)
        {
            starts[row] = meanings[row][0];
            if (meanings[row] is [var earlier, var later])
            {
                order ??= OrderShown(meanings) ?? throw Fault(
                    row,
                    "a time that occurs twice, and the rows are not in order. "
                    + "Set repeated_hour to earlier-first or later-first, or write offsets.");
                starts[row] = seen.Add((KeyOf(row), earlier)) == (order == RepeatedHour.EarlierFirst) ? earlier : later;
            }
        }

        return starts;
    }

    private RepeatedHour? OrderShown(Coded<DateTimeOffset[]> meanings)
    {
        var latest = new Dictionary<string, DateTimeOffset>();
        var (rises, falls) = (false, false);
        for (var row = 0; row < _table.RowCount; row++)
        {
            if (meanings[row] is [var moment])
            {
                var key = KeyOf(row);
                var before = latest.GetValueOrDefault(key, moment);
                (rises, falls, latest[key]) = (rises || moment > before, falls || moment < before, moment);
            }
        }

        return !falls ? RepeatedHour.EarlierFirst : rises ? null : RepeatedHour.LaterFirst;
    }

    private string KeyOf(int row) => string.Join('\0', _keys.Select(key => key[row]));

    private InputException Fault(int row, string rest) => new(Column.PlaceOf(row), $"{Column.Describe(row)}, {rest}");
}
