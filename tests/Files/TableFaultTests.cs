using System.Text.Json.Nodes;
using BidLab.Tests.Training;
using BidLab.Training;

namespace BidLab.Tests.Files;

/// <summary>Whole commands on small inputs that are easily misread. The figures are worked by hand.</summary>
public sealed class TableFaultTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("series-mwh-per-quarter-hour", 2, 44_000, "is in MWh over 15 minutes, and is multiplied by 4")]
    [InlineData("series-kw", 2, 22, "is in kW, and is multiplied by 0.001")]
    [InlineData("series-blank-skipped-hour", 23, 46_000, "clocks skip")]
    [InlineData("series-footer", 2, 6000, "row 4 ('Total'), row 6 ('Source: our own meters')")]
    [InlineData("series-units-row", 2, 6000, "")]
    [InlineData("series-later-sheet", 2, 6000, "the only one that holds a table")]
    [InlineData("series-numbered-column", 24, 24_000, "")]
    public void A_series_clears_at_its_true_cost(string name, int periods, double cost, string notice)
    {
        var call = Call.InProcess("clear", Fault($"{name}/case.yaml"), "--json");

        Assert.True(call.Code == 0, call.Error);
        var result = JsonNode.Parse(call.Out);
        Assert.Equal(periods, result["periods"].AsArray().Count);
        Assert.Equal(cost, (double)result["cost"], 1e-9);
        Assert.Contains(notice, call.Error);
        Assert.Equal(notice == "", call.Error == "");
    }

    [Fact]
    public void A_feeder_tariff_per_MWh_clears_as_one_per_kWh()
    {
        var perKwh = _folder.Write("case.yaml", "{base: baran-wu-day, feeder: {tariff: 0.6}}");

        var call = Call.InProcess("clear", Fault("feeder-tariff-per-mwh/case.yaml"), "--market", "feeder", "--json");

        Assert.Contains("is in CNY/MWh, and is multiplied by 0.001 to give money per kWh", call.Error);
        Assert.Equal(Call.InProcess("clear", perKwh, "--market", "feeder", "--json").Out, call.Out);
    }

    [Fact]
    public void Day_ahead_columns_are_settled_under_their_short_names()
    {
        var call = Call.InProcess("settle", Fault("settle-unread-column"), "--json", "--out", _folder.PathOf("out"));

        Assert.Equal(2 * ((90 * 50) + (10 * 80)), (decimal)JsonNode.Parse(call.Out)["parties"][0]["total"]);
    }

    [Theory]
    [InlineData]
    [InlineData("title=' '", "description=''")]
    public void A_blank_title_is_the_default(params string[] overrides)
    {
        Assert.Equal("experiment", new Lab().Load(Fault("blank-title/experiment.yaml"), overrides).Title);
    }

    [Theory]
    [InlineData("clear", "top.yaml")]
    [InlineData("validate", "top.yaml")]
    [InlineData("validate", "experiment.yaml")]
    [InlineData("equilibrium", "experiment.yaml")]
    public void Notices_come_up_through_every_base(string command, string file)
    {
        _folder.Write("middle.yaml", $"base: {Fault("series-kw/case.yaml")}");
        _folder.Write("top.yaml", "base: middle.yaml");
        _folder.Write("experiment.yaml", "{case: {base: top.yaml}, agents: truthful}");

        Assert.Contains("is in kW", Call.InProcess(command, _folder.PathOf(file)).Error);
    }

    [Fact]
    public void Two_series_may_lie_on_two_sheets()
    {
        File.WriteAllBytes(
            _folder.PathOf("s.xlsx"), Workbooks.Of(("A", "hour,north\n1,10\n2,20"), ("B", "hour,south\n1,1\n2,2")));
        var file = _folder.Write("case.yaml", """
            generators: [{max_mw: 50, marginal_cost: 1}]
            loads: [{mw: {file: s.xlsx, column: north}}, {mw: {file: s.xlsx, column: south}}]
            """);

        Assert.Equal(33, (double)JsonNode.Parse(Call.InProcess("clear", file, "--json").Out)["cost"], 1e-9);
    }

    [Fact]
    public void An_order_book_in_kilowatts_clears_as_one_in_megawatts()
    {
        var file = _folder.Write(
            "case.yaml",
            "{generators: [{max_mw: 10, marginal_cost: 80}], loads: [{mw: 5}], blocks: {order_book: orders.csv}}");
        Call Clear(string columns, string cells)
        {
            _folder.Write("orders.csv", $"order,type,side,period,{columns}\nA,sustaining,sell,1,{cells}");
            return Call.InProcess("clear", file, "--market", "blocks", "--json");
        }

        var converted = Clear("Volume (kW),Price (ct/kWh),min_share (%)", "2000,3,50\n\nSource: our desk");

        Assert.Equal(0, converted.Code);
        Assert.Equal(Clear("mw,price,min_share", "2,30,0.5").Out, converted.Out);
        Assert.NotEqual(Clear("mw,price,min_share", "2000,3,0.5").Out, converted.Out);
    }

    private static string Fault(string path) => Path.Combine(SharedData.Repository, "tests", "Files", "Faults", path);
}
