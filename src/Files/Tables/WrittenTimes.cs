namespace BidLab.Markets.Files.Tables;

/// <summary>A row's day and time on the local clock, before any zone is applied.</summary>
internal readonly record struct WrittenTime(DateTime Day, TimeSpan Clock, TimeSpan? Offset)
{
    public DateTime Local => Day + Clock;

    /// <summary>A moment by which rows can be ordered and their distances measured.</summary>
    public DateTime Universal => Local - (Offset ?? TimeSpan.Zero);
}

/// <summary>
/// The times of a table's rows as they are written, the interval between them, and which end they mark.
/// </summary>
internal sealed class WrittenTimes
{
    /// <summary>The day of a table that has times of day but no dates.</summary>
    public static readonly DateTime NoDay = new(2001, 1, 1);

    private readonly Table _table;
    private readonly TimeColumns _columns;
    private bool _startsSpans;

    public WrittenTimes(Table table, TimeColumns columns, TimeSpan? usualStep)
    {
        _table = table;
        _columns = columns;
        var setStep = table.Settings.Step;
        var days = Days();
        if (columns.Number is { } column)
        {
            (Times, Step) = Numbered(days, column, setStep, usualStep);
            return;
        }

        Times = columns.Clock is null ? days : Combine(days, Clocks(columns.Clock));
        Step = setStep ?? CommonStep(Times) ?? usualStep;
        var side = table.Settings.Stamps ?? (_startsSpans ? StampSide.Start : columns.Side) ?? SideShown();
        MarkEnds = side == StampSide.End;
    }

    public Coded<WrittenTime> Times { get; }

    /// <summary>Null for a single time, when no setting says more.</summary>
    public TimeSpan? Step { get; }

    public bool MarkEnds { get; }

    public bool HasDates => _columns.Date is not null || _columns.Parts is not null;

    private static Coded<WrittenTime> Combine(
        Coded<WrittenTime> days, Coded<(TimeSpan Clock, TimeSpan? Offset)> clocks) =>
        Coded.Of(days.Codes.Length, row => new WrittenTime(days[row].Day, clocks[row].Clock, clocks[row].Offset));

    private static TimeSpan? CommonStep(Coded<WrittenTime> times)
    {
        var moments = times.Values.Select(time => time.Universal).Distinct().Order().ToList();
        var steps = moments.Zip(moments.Skip(1)).CountBy(two => two.Second - two.First);
        return moments.Count < 2 ? null : steps.MaxBy(step => (step.Value, -step.Key)).Key;
    }

    private Coded<WrittenTime> Days()
    {
        if (_columns.Date is { } column)
        {
            var header = Header.Fold(column.Name);
            var headerOffset = header.EndsWith("utc", StringComparison.Ordinal) ? TimeSpan.Zero : (TimeSpan?)null;
            var dates = Dates.Read(_table, column, isSeries: true);
            _startsSpans = dates.Values.Any(date => date!.Value.Text.StartsSpan);
            return dates.Select((date, _) => new WrittenTime(
                date!.Value.Day, date.Value.Text.Clock ?? TimeSpan.Zero, date.Value.Text.Offset ?? headerOffset));
        }

        if (_columns.Parts is not var (yearColumn, monthColumn, dayColumn))
        {
            return Coded.Of(_table.RowCount, _ => new WrittenTime(NoDay, TimeSpan.Zero, null));
        }

        var years = yearColumn is null ? null : Counts(yearColumn);
        var (months, days) = (Counts(monthColumn), Counts(dayColumn));
        var isLeap = Enumerable.Range(0, _table.RowCount).Any(row => (months[row], days[row]) == (2, 29));
        var year = _table.Settings.Year ?? (isLeap ? 2020 : 2021);
        return Coded.Of(_table.RowCount, row => (Year: years?[row] ?? year, Month: months[row], Day: days[row]))
            .Select((date, row) => new WrittenTime(
                StampText.DayOrNull(date.Year, date.Month, date.Day) ?? throw new InputException(
                    dayColumn.PlaceOf(row),
                    $"{dayColumn.Describe(row)}, but {date.Year}-{date.Month:00} has no such day."),
                TimeSpan.Zero,
                null));
    }

    private Coded<(TimeSpan, TimeSpan?)> Clocks(TableColumn column) =>
        Coded.Of(_table.RowCount, row => column[row]).Select((cell, row) =>
        {
            if (StampText.Parse(cell) is { Date: null, Clock: { } clock } text)
            {
                _startsSpans |= text.StartsSpan;
                return (clock, text.Offset);
            }

            return TimeColumns.DayFraction(cell) is { } share
                ? (TimeSpan.FromMinutes(Math.Round(share * 24 * 60)), (TimeSpan?)null)
                : throw new InputException(
                    column.PlaceOf(row), $"{column.Describe(row)}, but must be a time of day. Write it like 14:15.");
        });

    private Coded<int> Counts(TableColumn column) => Coded.Of(_table.RowCount, row => column[row]).Select((cell, row) =>
        NumberText.TryParse(cell, DecimalMark.Point, out int count) && count is >= 0 and <= Limits.Periods
            ? count
            : throw new InputException(column.PlaceOf(row), $"{column.Describe(row)}, but must be a whole number."));

    // Stamps mark ends when the last is a midnight, the first is not, and either 24:00 is written or days are whole.
    private StampSide SideShown()
    {
        var (first, last) = (Times.Values.MinBy(time => time.Universal), Times.Values.MaxBy(time => time.Universal));
        if (last.Local.TimeOfDay != TimeSpan.Zero || first.Local.TimeOfDay == TimeSpan.Zero)
        {
            return StampSide.Start;
        }

        if (last.Clock == TimeSpan.Zero && first.Clock == Step)
        {
            _table.Inputs.Notice(
                _table.Place,
                "times are taken to mark the ends of their intervals, which makes whole days. If not, set stamps.");
        }

        return last.Clock > TimeSpan.Zero || first.Clock == Step ? StampSide.End : StampSide.Start;
    }

    private (Coded<WrittenTime>, TimeSpan?) Numbered(
        Coded<WrittenTime> days, TableColumn column, TimeSpan? setStep, TimeSpan? usualStep)
    {
        var numbers = Counts(column);
        var minutes = _columns.Minute is null ? null : Counts(_columns.Minute);
        var unit = _columns.CountsHours
            ? TimeSpan.FromHours(1)
            : setStep ?? (HasDates ? PeriodShown(numbers.Values.Max()) : null) ?? usualStep ?? throw new InputException(
                _table.Place, $"the column '{column.Name}' does not show how long a period is. Set step_minutes.");
        var first = FirstNumber(numbers, column);
        var longest = HasDates ? TimeSpan.FromHours(25) : TimeSpan.FromDays(200 * 365);
        var written = Coded.Of(_table.RowCount, row => (Number: numbers[row], Minute: minutes?[row] ?? 0));
        var clocks = written.Select((time, row) =>
            time.Number >= first && time.Number - first < longest / unit && time.Minute <= 60
                ? (((time.Number - first) * unit) + TimeSpan.FromMinutes(time.Minute), (TimeSpan?)null)
                : throw new InputException(
                    column.PlaceOf(row),
                    $"{column.Describe(row)}, which lies outside the day. Correct it, or set step_minutes."));
        var times = Combine(days, clocks);
        return (times, minutes is null ? unit : setStep ?? CommonStep(times) ?? usualStep);
    }

    private static TimeSpan? PeriodShown(int lastNumber) => lastNumber switch
    {
        >= 22 and <= 25 => TimeSpan.FromHours(1),
        >= 45 and <= 50 => TimeSpan.FromMinutes(30),
        >= 91 and <= 100 => TimeSpan.FromMinutes(15),
        >= 275 and <= 300 => TimeSpan.FromMinutes(5),
        _ => null,
    };

    // Hours that start at midnight count from 0, and hours that end count from 1. So do periods.
    private int FirstNumber(Coded<int> numbers, TableColumn column)
    {
        var (least, most) = (numbers.Values.Min(), numbers.Values.Max());
        if (least == 0 || !_columns.CountsHours)
        {
            return Math.Min(least, 1);
        }

        if ((_table.Settings.Stamps ?? _columns.Side) is { } side)
        {
            return side == StampSide.End ? 1 : 0;
        }

        return most >= 24 || least == 1 ? 1 : throw new InputException(
            column.PlaceOf(0),
            $"{column.Describe(0)}, and nothing shows whether hours count from 0 or from 1. "
            + "Set stamps to start (0 to 23) or end (1 to 24).");
    }
}
