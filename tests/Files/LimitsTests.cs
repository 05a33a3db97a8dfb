using BidLab.Markets;
using BidLab.Markets.Cases.Reading;
using BidLab.Markets.Files;

namespace BidLab.Tests.Files;

public sealed class LimitsTests : IDisposable
{
    private const string SeriesCase = "loads: [{mw: s.csv}]";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("case.yaml", "case.yaml", Limits.DocumentBytes)]
    [InlineData("case.m", "case.m", Limits.MatpowerBytes)]
    [InlineData("case.yaml", "s.csv", Limits.TableBytes)]
    public void A_file_that_is_too_large_is_not_read(string caseName, string largeName, long limit)
    {
        _folder.Write(caseName, SeriesCase);
        using (var large = File.Create(_folder.PathOf(largeName)))
        {
            large.SetLength(limit + 1);
        }

        Assert.Contains($"limit of {limit >> 20} MB", Refusal(caseName));
    }

    [Theory]
    [InlineData("case.yaml", "loads: ", '[')]
    [InlineData("case.yaml", "loads: ", '{')]
    [InlineData("case.m", "x = ", '(')]
    [InlineData("case.m", "x = ", '[')]
    public void Deep_nesting_is_refused(string name, string start, char bracket)
    {
        Assert.Contains("32 deep", Refusal(name, start + new string(bracket, 100_000)));
    }

    [Fact]
    public void Aliases_cannot_multiply_without_end()
    {
        var levels = Enumerable.Range(1, 30).Select(n => $"a{n}: &a{n} [*a{n - 1}, *a{n - 1}, *a{n - 1}]");

        Assert.Contains("once aliases are expanded", Refusal("case.yaml", "a0: &a0 [1]\n" + string.Join('\n', levels)));
    }

    [Fact]
    public void Arithmetic_cannot_multiply_without_end()
    {
        Assert.Contains("numbers. Reduce", Refusal("case.m", "x = 1;\n" + Repeat("x = [x x];\n", 60)));
    }

    [Theory]
    [InlineData("periods: 1000001", "", "at most 1000000")]
    [InlineData(SeriesCase, "time,load\n1950-01-01,1\n2100-01-01,2", "over 1000000 periods")]
    [InlineData("loads: [{mw: 1e13}]", "", "at most 1000000000000")]
    public void Too_many_periods_and_too_large_a_number_are_refused(string yaml, string table, string message)
    {
        _folder.Write("s.csv", table);

        Assert.Contains(message, Refusal("case.yaml", yaml));
    }

    [Fact]
    public void Too_many_series_values_are_refused_before_they_are_read()
    {
        var yaml = "periods: 1000000\nloads:\n" + Repeat("- {mw: s.csv}\n", 51);

        Assert.Contains("51 series", Refusal("case.yaml", yaml));
    }

    [Theory]
    [InlineData("periods: 900000\nloads: [{mw: 1}]")]
    [InlineData("period_minutes: 1\nloads: [{mw: s.csv}]")]
    public void Many_periods_of_many_units_are_refused_however_the_periods_are_set(string start)
    {
        _folder.Write("s.csv", "time,load\n2024-01-01,1\n2024-07-01,2");

        var message = Refusal("case.yaml", $"{start}\n{Units(3000)}");

        Assert.Contains("periods of 3002 units, loads, buses and lines are over the limit", message);
        Assert.Contains("at most 166555 periods", message);
    }

    [Fact]
    public void A_year_of_quarter_hours_on_a_national_system_is_within_the_limits()
    {
        var lines = Enumerable.Range(1, 3000).Select(bus => $"- {{from: {bus}, to: {bus + 1}, x: 0.1}}\n");
        var loads = Enumerable.Range(1, 3000).Select(bus => $"- {{bus: {bus}, mw: 1}}\n");

        var system = CaseReader.Parse(
            $"periods: 35136\nperiod_minutes: 15\nlines:\n{string.Concat(lines)}loads:\n{string.Concat(loads)}"
            + Units(3000));

        Assert.Equal((35_136, 3000, 3001), (system.Periods, system.Generators.Count, system.Buses.Count));
    }

    [Theory]
    [InlineData("\n", 2 * Limits.Periods, "rows")]
    [InlineData("a,", Limits.TableColumns + 1, "columns")]
    [InlineData("a", Limits.RowBytes + 1, "a row is over")]
    public void A_table_that_is_too_long_or_wide_is_refused(string part, int times, string message)
    {
        _folder.Write("s.csv", Repeat(part, times));

        Assert.Contains(message, Refusal("case.yaml", SeriesCase));
    }

    [Fact]
    public void Too_many_buses_are_refused()
    {
        var buses = $"mpc.gen = []; mpc.branch = []; mpc.bus = [{Repeat("1 1 0 0 0 0 1 1;", Limits.Buses + 1)}];";

        Assert.Contains("100001 buses", Refusal("case.m", buses));
    }

    private static string Units(int count) =>
        "generators:\n" + Repeat("- {bus: 1, max_mw: 1, marginal_cost: 1}\n", count);

    private static string Repeat(string text, int times) => string.Concat(Enumerable.Repeat(text, times));

    private string Refusal(string name, string text = null)
    {
        var file = new FilePath(text is null ? _folder.PathOf(name) : _folder.Write(name, text), default);
        return Assert.Throws<InputException>(() => CaseReader.Read(file, new Inputs())).Message;
    }
}
