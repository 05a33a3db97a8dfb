using System.Globalization;
using BidLab.Markets.Files.Units;

namespace BidLab.Tests.Files;

/// <summary>Made-up figures in the layouts that operators and data portals publish.</summary>
public sealed class ExportLayoutTests : IDisposable
{
    private const string Oasis = "INTERVALSTARTTIME_GMT,INTERVALENDTIME_GMT,OPR_DT,OPR_HR,OPR_INTERVAL,NODE,LMP_TYPE,"
        + "XML_DATA_ITEM,POS,MW,GROUP";

    private readonly SeriesBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("")]
    [InlineData(", time_zone: Europe/Berlin")]
    public void Entsoe_load_keeps_blank_rows_in_spring(string zone)
    {
        const string Table = """
            "Time (CET/CEST)","Day-ahead Total Load Forecast [MW] - BZN|FR","Actual Total Load [MW] - BZN|FR"
            "26.03.2023 01:00 - 26.03.2023 02:00","9","10"
            "26.03.2023 02:00 - 26.03.2023 03:00","",""
            "26.03.2023 03:00 - 26.03.2023 04:00","n/e","20"
            "26.03.2023 04:00 - 26.03.2023 05:00","9","30"
            """;

        Assert.Equal([10, 20, 30], _bench.Read(Table, $"column: Actual Total Load{zone}"));
        Assert.Equal([1, 3, 4], _bench.Starts.Select(start => start.Hour));
    }

    [Fact]
    public void Entsoe_generation_names_its_clock_in_every_stamp()
    {
        const string Table = """
            "Area","MTU","Nuclear  - Actual Aggregated [MW]","Solar  - Actual Aggregated [MW]"
            "BZN|FI","31.10.2021 01:00 - 31.10.2021 02:00 (CET/CEST)","10","n/e"
            "BZN|FI","31.10.2021 02:00 - 31.10.2021 03:00 (CET/CEST)","20","n/e"
            "BZN|FI","31.10.2021 02:00 - 31.10.2021 03:00 (CET/CEST)","30","n/e"
            """;

        Assert.Equal([10, 20, 30], _bench.Read(Table));
        Assert.Equal([2, 2, 1], _bench.Starts.Select(start => start.Offset.Hours));
    }

    [Fact]
    public void Entsoe_prices_label_the_repeated_hour()
    {
        const string Table = """
            "MTU (CET/CEST)","Area","Sequence","Day-ahead Price (EUR/MWh)","Intraday Price (EUR/MWh)"
            "26/10/2025 01:00:00 - 26/10/2025 02:00:00 (CEST)","BZN|NL","Without Sequence","10.50",""
            "26/10/2025 02:00:00 (CEST) - 26/10/2025 02:00:00 (CET)","BZN|NL","Without Sequence","20.50",""
            "26/10/2025 02:00:00 (CET) - 26/10/2025 03:00:00","BZN|NL","Without Sequence","30.50",""
            "26/10/2025 03:00:00 - 26/10/2025 04:00:00","BZN|NL","Without Sequence","-4.50",""
            """;
        _bench.Measure = Measure.PricePerMwh;

        Assert.Equal([10.5, 20.5, 30.5, -4.5], _bench.Read(Table));
        Assert.Equal([2, 2, 1, 1], _bench.Starts.Select(start => start.Offset.Hours));
    }

    [Theory]
    [InlineData("Datum von;Datum bis;Netzlast [MWh] Originalauflösungen", "{0:dd.MM.yyyy HH:mm};{1:dd.MM.yyyy HH:mm}")]
    [InlineData("Datum;Anfang;Ende;Netzlast [MWh] Originalauflösungen", "{0:dd.MM.yyyy;HH:mm};{1:HH:mm}")]
    [InlineData("Datum;Uhrzeit;Netzlast[MWh]", "{0:dd.MM.yyyy;HH:mm}")]
    [InlineData(
        "Start date;End date;grid load [MWh] Original resolutions", "{0:MMM d, yyyy h:mm tt};{1:MMM d, yyyy h:mm tt}")]
    public void Smard_gives_energy_per_quarter_hour(string header, string times)
    {
        var cell = header.StartsWith("Start", StringComparison.Ordinal) ? "12,500.25" : "12.500,25";
        var rows = Enumerable.Range(0, 4).Select(row => new DateTime(2025, 1, 2).AddMinutes(15 * row)).Select(
            start => string.Format(CultureInfo.InvariantCulture, $"{times};{cell}", start, start.AddMinutes(15)));

        Assert.Equal([50_001], _bench.Read($"\uFEFF{header}\r\n{string.Join("\r\n", rows)}"));
        Assert.Equal(new DateTime(2025, 1, 2), _bench.Starts[0].DateTime);
    }

    [Fact]
    public void Nyiso_load_names_its_clock_in_a_column()
    {
        const string Table = """
            "Time Stamp","Time Zone","Name","PTID","Integrated Load"
            "11/02/2025 00:00:00","EDT","N.Y.C.",61761,10.5
            "11/02/2025 00:00:00","EDT","WEST",61752,1
            "11/02/2025 01:00:00","EDT","N.Y.C.",61761,20.5
            "11/02/2025 01:00:00","EDT","WEST",61752,1
            "11/02/2025 01:00:00","EST","N.Y.C.",61761,30.5
            "11/02/2025 01:00:00","EST","WEST",61752,1
            """;

        Assert.Equal([10.5, 20.5, 30.5], _bench.Read(Table, "column: Integrated Load, where: {Name: N.Y.C.}"));
        Assert.Equal(new DateTimeOffset(2025, 11, 2, 1, 0, 0, TimeSpan.FromHours(-5)), _bench.Starts[2]);
    }

    [Fact]
    public void Nyiso_adds_rows_between_its_five_minute_steps()
    {
        var rows = Enumerable.Range(0, 12).Select(row => $"01/15/2025 00:{5 * row:00}:00,EST,WEST,61752,{row}")
            .Append("01/15/2025 00:22:18,EST,WEST,61752,99");

        Assert.Equal(
            [5.5], _bench.Read($"Time Stamp,Time Zone,Name,PTID,Load\n{string.Join('\n', rows)}", "column: Load"));
        Assert.Contains("between the five-minute steps are left out: 1", _bench.Notices);
    }

    [Fact]
    public void Caiso_oasis_heads_its_prices_MW_and_does_not_sort_them()
    {
        const string Table = $"""
            {Oasis}
            2025-01-15T09:00:00-00:00,2025-01-15T10:00:00-00:00,2025-01-15,2,0,HUB,LMP,LMP_PRC,1,42.5,1
            2025-01-15T08:00:00-00:00,2025-01-15T09:00:00-00:00,2025-01-15,1,0,HUB,LMP,LMP_PRC,1,40.5,1
            2025-01-15T08:00:00-00:00,2025-01-15T09:00:00-00:00,2025-01-15,1,0,HUB,MCC,LMP_CONG_PRC,1,-1,2
            """;
        _bench.Measure = Measure.PricePerMwh;

        Assert.Equal(
            [40.5, 42.5], _bench.Read(Table, "column: MW, where: {LMP_TYPE: LMP}, time_zone: America/Los_Angeles"));
        Assert.Equal([0, 1], _bench.Starts.Select(start => start.Hour));
    }

    [Fact]
    public void Caiso_outlook_closes_its_day_with_a_second_midnight()
    {
        var rows = Enumerable.Range(0, 289).Select(row => $"{row / 12 % 24:00}:{row % 12 * 5:00},1,1,{row / 12},");

        var values = _bench.Read(
            $"Time,Day ahead forecast,Hour ahead forecast,Current demand,Demand response\n{string.Join('\n', rows)}",
            "column: Current demand");

        Assert.Equal(Enumerable.Range(0, 24).Select(hour => (double)hour), values);
        Assert.Contains("closing 00:00", _bench.Notices);
    }

    [Theory]
    [InlineData("utc_timestamp,cet_cest_timestamp,DE_load_actual,DE_solar_profile")]
    [InlineData("""
        region,cet_cest_timestamp,DE,DE
        variable,,load,solar
        attribute,,actual,profile
        source,,an operator,own calculation
        web,,,
        unit,,MW,fraction
        utc_timestamp,,,
        """)]
    public void Opsd_has_two_stamps_under_one_header_or_several(string header)
    {
        var table = $"""
            {header}
            2015-01-01T23:00:00Z,2015-01-02T00:00:00+0100,41000,
            2015-01-02T00:00:00Z,2015-01-02T01:00:00+0100,40000,0.1
            """;

        Assert.Equal([41_000, 40_000], _bench.Read(table, "column: DE_load_actual, time_zone: Europe/Berlin"));
        Assert.Equal([0, 1], _bench.Starts.Select(start => start.Hour));
    }
}
