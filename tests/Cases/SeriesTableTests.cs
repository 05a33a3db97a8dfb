using System.Globalization;
using BidLab.Markets;
using BidLab.Markets.Cases;
using BidLab.Markets.Cases.Reading;
using BidLab.Markets.Files;
using BidLab.Markets.Files.Tables;

namespace BidLab.Tests.Cases;

public sealed class SeriesTableTests : IDisposable
{
    private const string Berlin = "time_zone: Europe/Berlin";

    private static readonly DateTime First = new(2024, 3, 4);

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("time", "{0:yyyy-MM-dd HH:mm}")]
    [InlineData("", "{0:yyyy-MM-ddTHH:mm:ss.fff}Z")]
    [InlineData("Time Stamp", "{0:yyyy-MM-ddTHH:mm}+08:00")]
    [InlineData("time", "{0:yyyy/M/d H:mm}")]
    [InlineData("time", "{0:dd/MM/yyyy HH:mm}")]
    [InlineData("time", "{0:M/d/yy h:mm tt}")]
    [InlineData("Zeit", "{0:dd.MM.yyyy HH:mm}")]
    [InlineData("MTU", "{0:dd.MM.yyyy HH:mm} - {1:dd.MM.yyyy HH:mm}")]
    [InlineData("时间", "{0:yyyy年M月d日 H时mm分}")]
    [InlineData("time", "{0:ddd d-MMM-yyyy HH:mm}")]
    [InlineData("time", "{0:yyyyMMddHHmm}")]
    [InlineData("time", "{3:0.00000}")]
    [InlineData("time", "{0:yyyy-MM-dd} {2:00}:00")]
    [InlineData("time", "{1:yyyy-MM-dd HH:mm}")]
    [InlineData("interval end", "{1:yyyy-MM-dd HH:mm}")]
    [InlineData("日期,时刻", "{0:yyyy-MM-dd},{2}:00")]
    [InlineData("date,time", "{0:yyyy-MM-dd},{0:HH:mm}-{1:HH:mm}")]
    [InlineData("date,hour", "{0:yyyyMMdd},{0:%H}")]
    [InlineData("Date,Hour Ending", "{0:yyyy-MM-dd},{2}")]
    [InlineData("date,period", "{0:yyyy-MM-dd},{2}")]
    [InlineData("Year,Month,Day,Period", "{0:yyyy,M,d},{2}")]
    public void Each_way_of_writing_times_gives_the_same_two_days_in_any_row_order(string header, string format)
    {
        var rows = Enumerable.Range(0, 48).Select(row => row * 7 % 48).Select(hour => string.Format(
            CultureInfo.InvariantCulture,
            $"{format},{hour}",
            First.AddHours(hour),
            First.AddHours(hour + 1),
            (hour % 24) + 1,
            First.AddHours(hour).ToOADate()));

        var system = Read($"{header},load\n{string.Join('\n', rows)}");

        Assert.Equal(Enumerable.Range(0, 48).Select(hour => (double)hour), Values(system));
        Assert.Equal(
            Enumerable.Range(0, 48).Select(hour => First.AddHours(hour)),
            system.PeriodStarts.Select(t => t.DateTime));
    }

    [Theory]
    [InlineData(false, "{0}")]
    [InlineData(true, "{0}")]
    [InlineData(true, "{1:00}:{2:00}")]
    public void A_day_of_96_points_is_averaged_into_hours(bool isWide, string label)
    {
        var points = Enumerable.Range(1, 96).ToList();
        var labels = points.Select(n => string.Format(CultureInfo.InvariantCulture, label, n, n / 4, n % 4 * 15));
        var system = Read(isWide
            ? $"日期,{string.Join(',', labels)}\n2024-03-04,{string.Join(',', points)}"
            : "日期,时段,load\n" + string.Join('\n', points.Select(n => $"2024-03-04,{n},{n}")));

        Assert.Equal(Enumerable.Range(0, 24).Select(hour => (4 * hour) + 2.5), Values(system));
        Assert.Equal(First, system.PeriodStarts[0].DateTime);
    }

    [Theory]
    [InlineData("2024-10-27", "time", "0 1 2 2 3", 25)]
    [InlineData("2024-10-27", "end", "1 2 3 3 4", 25)]
    [InlineData("2024-10-27", "end", "1 2 2 3 4", 25)]
    [InlineData("2024-10-27", "hour", "1 2 3 3 4", 25)]
    [InlineData("2024-10-27", "hour", "", 25)]
    [InlineData("2024-03-31", "time", "0 1 3", 23)]
    [InlineData("2024-03-31", "end", "1 2 4", 23)]
    [InlineData("2024-03-31", "end", "1 3 4", 23)]
    [InlineData("2024-03-31", "hour", "1 2 4", 23)]
    [InlineData("2024-03-31", "hour", "", 23)]
    public void A_day_on_which_clocks_change_has_its_true_length(string day, string column, string night, int hours)
    {
        var labels = night.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(int.Parse).ToList();
        labels.AddRange(Enumerable.Range(labels.LastOrDefault() + 1, hours - labels.Count));
        var rows = labels.Select((label, row) => $"{day},{label}{(column == "hour" ? "" : ":00")},{row}");

        var system = Read($"date,{column},load\n{string.Join('\n', rows)}", Berlin);

        Assert.Equal(Enumerable.Range(0, hours).Select(row => (double)row), Values(system));
        Assert.Equal([(0, hours)], system.Days());
        Assert.Equal(hours == 25 ? [0, 1, 2, 2, 3] : [0, 1, 3, 4, 5], Enumerable.Range(0, 5).Select(system.HourOfDay));
    }

    [Theory]
    [InlineData("2024-10-27 02:00+01:00,3\n2024-10-27 02:00+02:00,2\n2024-10-27 01:00+02:00,1", "")]
    [InlineData("2024-10-26 23:00Z,1\n2024-10-27 00:00Z,2\n2024-10-27 01:00Z,3", Berlin)]
    [InlineData("2024-10-27 03:00,4\n2024-10-27 02:00,3\n2024-10-27 02:00,2\n2024-10-27 01:00,1", Berlin)]
    public void Offsets_or_the_order_of_rows_tell_a_repeated_hour_apart(string rows, string keys)
    {
        var system = Read("time,load\n" + rows, keys);

        Assert.Equal([1, 2, 3], Values(system)[..3]);
        Assert.Equal([1, 2, 2], Enumerable.Range(0, 3).Select(system.HourOfDay));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(24)]
    public void A_wide_day_of_23_hours_leaves_one_cell_blank(int blankHour)
    {
        var hours = Enumerable.Range(1, 24).ToList();
        var cells = hours.Select(hour => hour == blankHour ? "" : $"{hour}");

        var system = Read($"date,H{string.Join(",H", hours)}\n2024-03-31,{string.Join(',', cells)}", Berlin);

        Assert.Equal(hours.Where(hour => hour != blankHour).Select(hour => (double)hour), Values(system));
        Assert.Equal(23, system.HourOfDay(22));
    }

    [Fact]
    public void Each_party_has_its_own_repeated_hour()
    {
        var file = _folder.Write(
            "m.csv", "party,time\nA,2024-10-27 02:00\nB,2024-10-27 02:00\nA,2024-10-27 02:00\nB,2024-10-27 02:00");
        var table = Table.Read(
            new TableSettings { File = new(file, default), TimeZone = "Europe/Berlin" }, new Inputs());

        Assert.Equal([2, 2, 1, 1], table.Times(table.Column("party")).Starts.Select(start => start.Offset.Hours));
    }

    [Theory]
    [InlineData("load\n1\n\n2", "", new double[] { 1, 2 })]
    [InlineData("hour,load\n2,20\n1,10\n3,30", "", new double[] { 10, 20, 30 })]
    [InlineData("load\n1\n3\n5\n7", "step_minutes: 30", new double[] { 2, 6 })]
    [InlineData("load\n1\n3", "step_minutes: 120", new double[] { 1, 1, 3, 3 })]
    [InlineData("load\n1\n4", "normalise: peak, scale: 100", new double[] { 25, 100 })]
    [InlineData("load\n1\n3", "normalise: mean", new[] { 0.5, 1.5 })]
    [InlineData("hour,zone,load\n1,N,1\n1,S,5\n2,N,2\n2,S,6", "where: {zone: S}", new double[] { 5, 6 })]
    [InlineData("hour,load\n1,10\n2,\n4,40", "fill: interpolate", new double[] { 10, 20, 30, 40 })]
    [InlineData("hour,load\n1,10\n2,NaN\n4,40", "fill: previous", new double[] { 10, 10, 10, 40 })]
    [InlineData("load\n-\n40", "fill: zero", new double[] { 0, 40 })]
    [InlineData("hour,load\n1,10\n3,40", "fill: zero", new double[] { 10, 0, 40 })]
    [InlineData("time,load\n03/04/2024 00:00,1\n03/04/2024 01:00,2", "date_order: day-first", new double[] { 1, 2 })]
    public void Settings_shape_the_series(string text, string keys, double[] expected)
    {
        Assert.Equal(expected, Values(Read(text, keys)));
    }

    [Theory]
    [InlineData("03/04/2024 00:00,1\n03/04/2024 01:00,2", "", "s.csv:2:1: row 2, column 'time'", "date_order")]
    [InlineData("2024-10-27 01:00,1\n2024-10-27 02:00,1\n2024-10-27 02:00,2", "", "row 4, column 'time'", "time_zone")]
    [InlineData("2024-03-31 00:00,1\n2024-03-31 01:00,1\n2024-03-31 03:00,2", "", "row 4, column 'time'", "set fill")]
    [InlineData("2024-03-31 01:00,1\n2024-03-31 02:00,2", Berlin, "row 3", "clocks skip")]
    [InlineData(
        "2024-10-27 01:00,1\n2024-10-27 03:00,1\n2024-10-27 00:00,1\n2024-10-27 02:00,2",
        Berlin, "row 5", "repeated_hour")]
    [InlineData("2024-03-04 00:00,1\n2024-03-04 01:00,", "", "row 3, column 'load' is blank", "set fill")]
    [InlineData("2024-02-30 00:00,1", "", "row 2", "no such day")]
    [InlineData("2024-03-04 00:00,1\nTotal,1\n2024-03-04 01:00,1", "", "row 3", "must be a date")]
    [InlineData("2024-03-04 00:00,1\n2024-03-04 00:15,1", "", "s.csv", "whole periods")]
    [InlineData("2024-03-04 00:00,1", "first_day: 2024-03-05", "covers 2024-03-04 to 2024-03-04", "first_day")]
    [InlineData("2024-03-04 00:00,1", "time_zone: Europe/Berln", "case.yaml", "'Europe/Berlin'")]
    public void A_doubtful_series_is_refused_with_its_place_and_setting(
        string rows, string keys, string place, string remedy)
    {
        var error = Assert.Throws<InputException>(() => Read("time,load\n" + rows, keys));

        Assert.Contains(place, error.Message);
        Assert.Contains(remedy, error.Message);
    }

    [Fact]
    public void A_day_of_the_RTS_GMLC_year_is_found_by_date_or_number()
    {
        var file = SharedData.Reference("series/rts_gmlc_hourly_2020.csv");
        var expected = File.ReadLines(file).Where(line => line.StartsWith("3,1,", StringComparison.Ordinal))
            .Select(line => double.Parse(line.Split(',')[3], CultureInfo.InvariantCulture));

        foreach (var day in new[] { "2020-03-01", "61" })
        {
            var system = CaseReader.Parse(
                $"loads: [{{mw: {{file: {file}, column: load_da_mw, first_day: {day}, days: 1}}}}]");

            Assert.Equal(expected, Values(system));
            Assert.Equal(new DateTime(2020, 3, 1), system.PeriodStarts[0].DateTime);
        }
    }

    private static double[] Values(Case system) => system.Loads[0].Mw.ToArray(system.Periods);

    private Case Read(string table, string keys = "")
    {
        _folder.Write("s.csv", table);
        var file = _folder.Write("case.yaml", $"loads: [{{mw: {{file: s.csv, {keys}}}}}]");
        return CaseReader.Read(new FilePath(file, default), new Inputs());
    }
}
