using BidLab.Markets;

namespace BidLab.Tests.Files;

/// <summary>What stands around a table's data: totals, notes and other sheets.</summary>
public sealed class TableLayoutTests : IDisposable
{
    private const string Hours = "time,load\n2025-01-15 00:00,100\n2025-01-15 01:00,200";

    private readonly SeriesBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(Hours, "Total,300\nAverage,150\nMax,200")]
    [InlineData(Hours, "Total 2025,300")]
    [InlineData(Hours, "Jahresarbeit,300")]
    [InlineData(Hours, "Source: our meters, read monthly, 2025")]
    [InlineData(Hours, "Exported on 2025-01-16 08:00")]
    [InlineData(Hours, "Created:,2025-01-16")]
    [InlineData(Hours, "1) estimated\n2) measured\n* provisional\nAll rights reserved")]
    [InlineData(Hours, "Notes\ntime,the start of each hour\nload,net of losses")]
    [InlineData("Zeitpunkt;Last\n15.01.2025 00:00;100\n15.01.2025 01:00;200", "Summe;300\n\nQuelle: Netz\na\nb\nc")]
    [InlineData("date,hour,load\n2025-01-15,1,100\n2025-01-15,2,200", ",合计,300")]
    [InlineData("hour,load\n1,100\n2,200", "Total,300")]
    [InlineData("label,load\nearly,100\nlate,200", "Total,300")]
    [InlineData("load\n100\n200", "\nSource: our meters")]
    public void Totals_and_notes_are_left_out_by_name(string table, string footer)
    {
        Assert.Equal([100, 200], _bench.Read($"{table}\n{footer}"));
        Assert.Contains("left out as totals or notes", _bench.Notices);
    }

    [Theory]
    [InlineData("2025-01-15 02:0x,300")]
    [InlineData("15 Jnauary 2025 02:00,300")]
    [InlineData("2025-01-15 02:00,")]
    [InlineData("2025-01-1x")]
    [InlineData(",300")]
    [InlineData("n/a,300")]
    public void A_faulty_last_row_is_not_taken_for_a_note(string row)
    {
        Assert.Contains("row 4", _bench.Refusal($"{Hours}\n{row}"));
    }

    [Theory]
    [InlineData("", "")]
    [InlineData("Load report\n\nPrepared for the board\nPage 1", "")]
    [InlineData("Load\nAll hours of one day", "column: load")]
    [InlineData("Report,Load\nDate,2025-01-16\nVersion,2\nAuthor,Planning", "")]
    [InlineData("Year,2025\nVersion,2", "column: load")]
    [InlineData("time,price\n2025-01-15 00:00,1\n2025-01-15 01:00,2", "column: load")]
    public void Sheets_before_the_table_are_passed_over(string cover, string keys)
    {
        Assert.Equal([100, 200], _bench.Read(Workbooks.Of(("Cover", cover), ("Data", Hours)), keys));
        Assert.Contains("read the sheet 'Data'", _bench.Notices);
    }

    [Fact]
    public void A_faulty_table_is_blamed_and_not_its_cover()
    {
        var book = Workbooks.Of(("Cover", "Report"), ("Data", Hours.Replace("100", "about 100")));

        Assert.Contains("is 'about 100'", Assert.Throws<InputException>(() => _bench.Read(book)).Message);
    }

    [Fact]
    public void Of_two_such_tables_the_first_is_read()
    {
        Assert.Equal([100, 200], _bench.Read(Workbooks.Of(("2024", Hours), ("2025", Hours.Replace("100", "7")))));
        Assert.Contains("read the sheet '2024'. Set sheet", _bench.Notices);
    }

    [Theory]
    [InlineData("time", "01:00,1|02:00,|03:00,2|04:00,3")]
    [InlineData("time", "01:00,1|02:00,-|03:00,2|04:00,3")]
    [InlineData("end", "02:00,1|03:00,|04:00,2|05:00,3")]
    [InlineData("end", "02:00,|03:00,1|04:00,2|05:00,3")]
    [InlineData("hour ending", "2,1|3,|4,2|5,3")]
    public void A_blank_row_for_the_skipped_hour_is_left_out(string column, string rows)
    {
        var table = $"date,{column},load\n2025-03-30,{rows.Replace("|", "\n2025-03-30,")}";

        Assert.Equal([1, 2, 3], _bench.Read(table, "time_zone: Europe/Berlin"));
        Assert.Equal([1, 3, 4], _bench.Starts.Select(start => start.Hour));
        Assert.Contains("time_zone", _bench.Refusal(table));
    }
}
