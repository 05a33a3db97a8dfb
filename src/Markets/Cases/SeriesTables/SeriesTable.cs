using BidLab.Markets.Files;
using BidLab.Markets.Files.Tables;

namespace BidLab.Markets.Cases.SeriesTables;

/// <summary>Takes one series from a table: its rows in order of time, over the chosen days, without gaps.</summary>
internal sealed class SeriesTable
{
    private readonly SeriesTableSettings _settings;
    private readonly Table _table;
    private readonly RowTimes? _times;
    private readonly TableColumn _column;
    private readonly TimeSpan _step;

    private SeriesTable(SeriesTableSettings settings, TimeSpan period, Inputs inputs)
    {
        _settings = settings;
        var read = TableOf(settings, inputs).OneRowPerInterval(settings.Column ?? Header.UnnamedValues);
        _table = SkippedTimes.LeaveOut(read, ValuesIn(read), period);
        var keys = KeysIn(_table);
        var keyNames = string.Join('\0', keys.Select(key => key.Name));
        _times = inputs.Once((_table, period, keyNames), () => RowTimes.Of(_table, keys, period));
        _column = ValuesIn(_table);
        _step = _times?.Step ?? settings.Step ?? period;
    }

    private string ZoneRemedy =>
        _times is { HasOffsets: false, HasDates: true } ? ", set time_zone if clocks changed" : "";

    public static (double[] Values, IReadOnlyList<DateTimeOffset>? Starts) Read(
        SeriesTableSettings settings, double periodHours, Inputs inputs)
    {
        var period = TimeSpan.FromSeconds(Math.Round(periodHours * 3600));
        settings = settings with { Year = settings.Year ?? FirstDate(settings)?.Year };
        var table = TableOf(settings, inputs);
        try
        {
            return new SeriesTable(settings, period, inputs).InPeriods(period);
        }
        catch (InputException) when (settings.TimeZone is null && ZoneLabels.ZoneOf(table) is { } zone)
        {
            // Clock times that need no zone are left without one, so that they match those of tables that name none.
            var series = new SeriesTable(settings with { TimeZone = zone }, period, inputs).InPeriods(period);
            inputs.Notice(table.Place, $"times are read on the clock of {zone}, as labelled. If not, set time_zone.");
            return series;
        }
    }

    // Series share one reading of a table, unless a workbook has their columns on different sheets.
    private static Table TableOf(SeriesTableSettings settings, Inputs inputs)
    {
        Table Read() =>
            Table.Read(settings, inputs, [settings.Column ?? Header.UnnamedValues, .. TimeColumns.UsualNames]);

        var shared = inputs.Once(settings.TableKey, Read);
        return shared.IsWorkbook && settings is { Sheet: null, Column: { } name } && shared.Find(name) is null
            ? inputs.Once((settings.TableKey, name), Read)
            : shared;
    }

    private (double[] Values, IReadOnlyList<DateTimeOffset>? Starts) InPeriods(TimeSpan period)
    {
        var (clock, rows) = (_times?.Clock ?? new LocalClock(_settings), ChosenRows());
        var (values, starts) = Resampling.ToPeriods(Points(rows, clock), _step, period, clock, _table.Place);
        var hasClock = _times?.HasDates == true || starts[0].TimeOfDay != TimeSpan.Zero;
        var scaled = SeriesScaling.Apply(values, _settings, _column, _step, rows.Select(row => row.Row));
        return (scaled, hasClock ? starts : null);
    }

    private static DateTime? FirstDate(SeriesTableSettings settings) =>
        settings.FirstDay is { } text && !int.TryParse(text, out _)
            ? (StampText.Parse(text) is { Order: { } order } date ? date.Day(order) : null) ?? throw new InputException(
                settings.Place, $"first_day is '{text}'. Write a date such as 2020-07-01, or the number of a day.")
            : null;

    private TableColumn[] KeysIn(Table table) => [.. _settings.Where?.Keys.Select(key => table.Column(key)) ?? []];

    private TableColumn ValuesIn(Table table)
    {
        if (_settings.Column is { } name)
        {
            return table.Column(name);
        }

        table.RequireRows();
        var others = table.Columns.Except(KeysIn(table)).Except(TimeColumns.Find(table)?.All ?? []).ToList();
        var numeric = others.Where(column => column.Name.Length > 0 && column.Cells.Any(NumberText.IsNumber)).ToList();
        var only = table.Find(Header.UnnamedValues) ?? (numeric is [var one] ? one : throw new InputException(
            _settings.Place,
            $"set column to say which column of {_settings.File} to take. "
            + Spelling.Suggest("", others.Select(column => column.Name))));
        return NumberText.IsNumber(only.Name)
            ? throw new InputException(table.Place, "the table has no header. Add a row that names its columns.")
            : only;
    }

    private DateTimeOffset StartOf(int row, int position) =>
        _times?.Starts[row] ?? new DateTimeOffset(WrittenTimes.NoDay, TimeSpan.Zero) + (position * _step);

    private List<(int Row, DateTimeOffset Start)> ChosenRows()
    {
        var matching = _table.RowsWhere(_settings);
        if (_times is null)
        {
            CheckRowsWithoutTimes();
        }
        else
        {
            matching = ExtraRows.LeaveOut(matching, _times, _table);
        }

        var rows = matching
            .Select((row, position) => (Row: row, Start: StartOf(row, position)))
            .OrderBy(row => row.Start)
            .ToList();
        return _settings.Window is var (from, until) ? InWindow(rows, from, until) : OnChosenDays(rows);
    }

    private List<(int Row, DateTimeOffset Start)> InWindow(
        List<(int Row, DateTimeOffset Start)> rows, DateTime from, DateTime until) =>
        rows.FindAll(row => row.Start.DateTime >= from && row.Start.DateTime < until) is [_, ..] chosen
            ? chosen
            : throw new InputException(
                _table.Place, $"no row lies between {from:yyyy-MM-dd HH:mm} and {until:yyyy-MM-dd HH:mm}. Add some.");

    private List<(int Row, DateTimeOffset Start)> OnChosenDays(List<(int Row, DateTimeOffset Start)> rows)
    {
        var (tableFirst, tableLast) = (rows[0].Start.Date, rows[^1].Start.Date);
        var skipped = int.TryParse(_settings.FirstDay, out var number) ? Math.Clamp(number, 0, 100_000) - 1 : 0;
        var first = FirstDate(_settings) ?? tableFirst.AddDays(skipped);
        var last = _settings.Days is { } days ? first.AddDays(days - 1) : tableLast;
        var chosen = rows.FindAll(row => row.Start.Date >= first && row.Start.Date <= last);
        if (chosen.Count > 0 && chosen[0].Start.Date == first && chosen[^1].Start.Date == last)
        {
            return chosen;
        }

        var covered = _times?.HasDates == true
            ? $"{tableFirst:yyyy-MM-dd} to {tableLast:yyyy-MM-dd}"
            : $"days 1 to {(tableLast - tableFirst).Days + 1}";
        throw new InputException(
            _settings.Place,
            $"{_settings.File} covers {covered}, and lacks days that are asked for. Change first_day or days.");
    }

    // Without times, nothing else would show that a row is missing or is no period at all.
    private void CheckRowsWithoutTimes()
    {
        if (_table.RowCount * _step.TotalDays > 200 * 365)
        {
            throw new InputException(_table.Place, "the series covers over 200 years. Check step_minutes.");
        }

        var last = _table.RowCount - 1;
        if (_table.Columns.Count == 1 && _table.PlaceOf(last).Line - _table.PlaceOf(0).Line > last)
        {
            _table.Inputs.Notice(_table.Place, "empty rows are skipped. If they are missing values, write NaN.");
        }
    }

    private List<TimedValue> Points(List<(int Row, DateTimeOffset Start)> rows, LocalClock clock)
    {
        var problems = new Problems();
        var numbers = problems.Try(_column.OptionalNumbers);
        var points = new List<(DateTimeOffset Start, double? Value)>();
        foreach (var (position, (row, start)) in rows.Index().TakeWhile(_ => !problems.IsFull))
        {
            if (position > 0 && Break(rows[position - 1], (row, start), points.Count) is { } fault)
            {
                problems.Add(_times!.Column.PlaceOf(row), $"{_times.Column.Describe(row)}, {fault}");
            }

            while (problems.Count == 0 && points.Count > 0 && points[^1].Start + _step < start)
            {
                points.Add((clock.Show(points[^1].Start + _step), null));
            }

            if (numbers is not null && numbers[row] is null && _settings.Fill is null)
            {
                var zone = start.Hour is >= 1 and <= 3 ? ZoneRemedy : "";
                problems.Add(_column.PlaceOf(row), $"{_column.Describe(row)}. Write a number{zone}, or set fill.");
            }

            points.Add((start, numbers?[row]));
        }

        problems.ThrowIfAny();
        return Gaps.Fill(points, _settings.Fill, _table.Place, _column.Name);
    }

    /// <summary>What is wrong between one row and the next in time, if anything.</summary>
    private string? Break((int Row, DateTimeOffset Start) before, (int Row, DateTimeOffset Start) next, int pointsSoFar)
    {
        var distance = next.Start - before.Start;
        var line = _table.PlaceOf(before.Row).Line;
        return (distance / _step) switch
        {
            1 => null,
            0 => $"the same time as row {line}. Remove one{ZoneRemedy}, or pick one series with where.",
            var steps when !double.IsInteger(steps) =>
                $"{distance.TotalMinutes} minutes after row {line}, "
                + $"but rows are {_step.TotalMinutes} minutes apart. Correct it.",
            var steps when _settings.Fill is null || pointsSoFar + steps > Limits.Periods =>
                $"after a gap of {(distance - _step).TotalMinutes} minutes since row {line}. "
                + $"Add the missing rows{ZoneRemedy}, or set fill.",
            _ => null,
        };
    }
}
