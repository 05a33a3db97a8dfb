using System.Text;
using BidLab.Markets;
using BidLab.Markets.Files;
using BidLab.Markets.Files.Tables;

namespace BidLab.Tests.Files;

public sealed class TableTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly Inputs _inputs = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("utf-8", false, "华能 Müller")]
    [InlineData("utf-8", true, "华能 Müller")]
    [InlineData("utf-16", true, "华能 Müller")]
    [InlineData("utf-16", false, "华能 Müller")]
    [InlineData("utf-16BE", true, "华能")]
    [InlineData("utf-16BE", false, "华能")]
    [InlineData("utf-32", true, "华能")]
    [InlineData("gb18030", false, "华能电厂A")]
    [InlineData("gb18030", false, "A厂")]
    [InlineData("gb18030", false, "𠀀风电")]
    [InlineData("windows-1252", false, "Müller")]
    [InlineData("windows-1252", false, "Größe")]
    [InlineData("windows-1252", false, "Geração")]
    [InlineData("windows-1252", false, "Électricité €")]
    public void An_encoding_is_detected(string name, bool isMarked, string party)
    {
        TextFile.AllowCodePages();
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. isMarked ? encoding.Preamble : [], .. encoding.GetBytes($"party,mwh\r\n{party},5\r\n")];

        Assert.Equal([party], Read(bytes).Column("party").Texts());
    }

    [Fact]
    public void Another_code_page_is_read_when_named()
    {
        TextFile.AllowCodePages();
        var bytes = Encoding.GetEncoding(1251).GetBytes("party,mwh\nВолга,5");

        Assert.Equal(["Волга"], Read(bytes, "encoding: cp1251").Column("party").Texts());
    }

    [Theory]
    [InlineData("party,energy_mwh\nA,1234.5\nB,-2")]
    [InlineData("party,energy_mwh\rA,1234.5\rB,-2\r\x1A")]
    [InlineData("party,energy_mwh\nA,\"1,234.5\"\nB,(2)")]
    [InlineData("party;energy_mwh\nA;1.234,5\nB;-2")]
    [InlineData("sep=;\nparty;energy_mwh\nA;1\u00A0234,5\nB;\u22122,0")]
    [InlineData("party,energy_mwh\n,MWh\nA,1234.5\nB,-2")]
    [InlineData("party\tenergy_mwh\nA\t1'234.5\nB\t-2e0")]
    [InlineData("Meter readings, March\n\n PARTY , Energy (MWh) ,note\n A , 1234.5 ,\"two\nlines\"\n,,\n\nB,-2")]
    [InlineData("Readings;;\nFrom;today;\n;Party;Energy MWh\n0;A;1234,5\n1;B;-2\n;;")]
    [InlineData("party, energy_mwh\n\"A\", \"1234.5\"\nparty, energy_mwh\nB,-２,")]
    public void Each_way_of_saving_gives_the_same_table(string text)
    {
        var table = Read(text);

        Assert.Equal(["A", "B"], table.Column("party").Texts());
        Assert.Equal([1234.5, -2], table.Column("energy_mwh").Numbers());
        Assert.Equal([1234.5m, -2], table.Column("energy_mwh").Decimals());
    }

    [Theory]
    [InlineData("party;mwh\nA;1.234\nB;0,5", "", 1234)]
    [InlineData("party;mwh\nA;1.234\nB;0.5", "", 1.234)]
    [InlineData("party;mwh;price\nA;1.234;30,25", "", 1234)]
    [InlineData("party;mwh\nA;1.234", "decimal: comma", 1234)]
    [InlineData("party;mwh\nA;1,234", "", 1.234)]
    [InlineData("party,mwh\nA,\"1,234\"", "", 1234)]
    [InlineData("party,mwh\nA,1.234", "", 1.234)]
    [InlineData("party,mwh\nA,45%", "", 0.45)]
    [InlineData("mwh\n1,5\n2", "", 1.5)]
    public void A_separator_means_what_the_rest_of_the_table_shows(string text, string keys, double first)
    {
        Assert.Equal(first, Read(text, keys).Column("mwh").Numbers()[0]);
    }

    [Theory]
    [InlineData("party;mwh\nA;1.234", "t.csv:2:2: row 2, column 'mwh' is '1.234'", "Set decimal")]
    [InlineData("party,mwh\n\nA,1\nB,", "t.csv:4:2: row 4, column 'mwh' is blank", "must be a number")]
    [InlineData("party,mwh\nA,x\nB,NaN", "row 2, column 'mwh' is 'x'", "row 3, column 'mwh' is 'NaN'")]
    [InlineData("party;mwh\nA;1.5\nB;2,5", "row 3", "decimal mark")]
    [InlineData("party,mwh\nA,1\nB,1,234.5", "row 3 has 3 cells", "Quote")]
    [InlineData("party,mwh\nA,1\n\"B,2\nC,3\n", "t.csv:3", "never closed")]
    [InlineData("party,mhw\nA,1", "no column 'mwh'", "Did you mean 'mhw'?")]
    [InlineData("party,MWh,Mwh\nA,1,2", "'MWh' and 'Mwh'", "Rename")]
    [InlineData("mwh\n1\n\"\"\n3", "row 3", "blank")]
    [InlineData("\n\n", "t.csv", "empty")]
    public void A_doubtful_table_is_refused_with_its_place_and_remedy(string text, string place, string remedy)
    {
        var error = Assert.Throws<InputException>(() => Read(text).Column("mwh").Numbers());

        Assert.Contains(place, error.Message);
        Assert.Contains(remedy, error.Message);
    }

    [Fact]
    public void A_workbook_gives_its_numbers_dates_and_text()
    {
        var table = Read(SmallWorkbook());

        Assert.Equal(["华能", "7"], table.Column("party").Texts());
        Assert.Equal([1.234m, 2.5m], table.Column("mwh").Decimals());
        Assert.Equal(
            [new DateTime(2024, 3, 4, 1, 0, 0), new(2024, 3, 4, 2, 0, 0)],
            table.Times().Starts.Select(t => t.DateTime));
        Assert.Equal(4, table.PlaceOf(0).Line);
        Assert.Contains(
            "Did you mean 'Meters'?",
            Assert.Throws<InputException>(() => Read(SmallWorkbook(), "sheet: Metres")).Message);
    }

    internal static byte[] SmallWorkbook() => Workbooks.OfCells(("Meters", $"""
        <row r='1'>{Workbooks.Text("A1", "Readings")}</row>
        <row r='3'>{Workbooks.Text("A3", "Party")}{Workbooks.Text("B3", "Time")}{Workbooks.Text("C3", "MWh")}</row>
        <row r='4'>{Workbooks.Text("A4", "华能")}<c r='B4' s='1'><v>45355.041666666664</v></c>
            <c r='C4'><v>1.2340000000000002</v></c></row>
        <row r='5'><c r='A5'><v>7</v></c><c r='B5' s='1'><v>45355.083333333336</v></c>
            {Workbooks.Text("C5", "2,5")}</row>
        """));

    private Table Read(string text, string keys = "") => Read(Encoding.UTF8.GetBytes(text), keys);

    private Table Read(byte[] bytes, string keys = "")
    {
        File.WriteAllBytes(_folder.PathOf("t.csv"), bytes);
        var node = Yaml.Parse($"file: {_folder.PathOf("t.csv")}\n{keys}", "settings.yaml");
        return TableSource.Bind(node, "meters").Read(_inputs, "party", "mwh", "energy_mwh");
    }
}
