using System.Globalization;
using System.Text;
using BidLab.Cli;

namespace BidLab.Tests.Commitment;

public sealed class SettleCommandTests : IDisposable
{
    private readonly SettleBench _bench = new();

    [Theory]
    [InlineData("nodal")]
    [InlineData("contract-volume")]
    [InlineData("contract-for-difference")]
    [InlineData("deviation")]
    public void The_statements_of_the_sample_can_be_checked_line_by_line_and_sum_to_zero(string rule)
    {
        var totals = _bench.Settle("--rule", rule);

        var accounts = _bench.Rows("totals.csv");
        foreach (var account in accounts)
        {
            var lines = _bench.Rows(account["statement"]);
            Assert.Equal(totals[account["account"]], lines.Sum(line => Number(line["amount"])));
            Assert.All(lines.Where(line => line["price"] != ""), line => Assert.Equal(
                Math.Round(Number(line["mwh"]) * Number(line["price"]), 2, MidpointRounding.AwayFromZero),
                Number(line["amount"])));
        }

        Assert.Equal(7, accounts.Count);
        Assert.Equal(0, accounts.Sum(account => Number(account["total"])));
    }

    [Fact]
    public void A_sample_party_earns_what_a_hand_calculation_gives()
    {
        // Contract 120 * 412.25. Beyond it, day-ahead 14 * 409.8 + 38 * 466.5 + 40 * 470.2 + 22 * 430.1, and deviations
        // 4.25 * 421.6 + 3.625 * 478.25 - 3.625 * 462.9 - 0.5 * 428.45.
        Assert.Equal(49_470m + 51_734.40m + 1791.80m + 1733.66m - 1678.01m - 214.23m, _bench.Settle()["South Gas"]);
    }

    [Theory]
    [InlineData(
        "meters.csv",
        "North Wind,2025-03-14 18:00,36.75,32\n",
        "",
        "meters.csv:9: the party 'North Wind' has no row for the interval from 2025-03-14 18:00+08:00, after row 9")]
    [InlineData(
        "meters.csv",
        "North Wind,2025-03-14 18:00",
        "North Wind,2025-03-14 17:00",
        "row 10 gives the party 'North Wind' the interval from 2025-03-14 17:00+08:00 again, after row 9")]
    [InlineData(
        "meters.csv",
        "North Wind,2025-03-14 18:00",
        "Nrth Wind,2025-03-14 18:00",
        "row 10, column 'party' is 'Nrth Wind', which is not in the parties table. Did you mean 'North Wind'?")]
    [InlineData("meters.csv", "36.75,32", ",32", "row 10, column 'mwh' is blank")]
    [InlineData("meters.csv", "36.75,32", "36.75,", "row 10, column 'day_ahead_mwh' is blank")]
    [InlineData("prices.csv", "South,2025-03-14 21:00,288.15,299\n", "", "the node 'South' has no row")]
    [InlineData("prices.csv", ",day_ahead_price", ",other", "no column 'day_ahead_price'")]
    [InlineData("parties.csv", "buyer,South", "buyer,Suoth", "in row 6, 'City Retail' is at 'Suoth'")]
    [InlineData("parties.csv", "Steelworks,buyer", "Steelworks,boss", "row 5, column 'role' is 'boss'")]
    [InlineData("contracts.csv", "South Gas", "Nobody", "row 5, column 'seller' is 'Nobody'")]
    [InlineData("contracts.csv", "Gas March", "Coal annual", "row 5, column 'contract' is 'Coal annual', as is row 2")]
    [InlineData("contracts.csv", "412.25", "", "in row 5, the contract 'Gas March' has no strike")]
    [InlineData("curves.csv", "Coal March,2025-03-14 21:00,35,310\n", "", "the contract 'Coal March' has no row")]
    [InlineData("settle.yaml", "penalty_factor", "penalty_facter", "Did you mean 'penalty_factor'?")]
    public void A_fault_is_refused_with_its_row(string file, string old, string text, string message)
    {
        _bench.Replace(file, old, text);

        Assert.Contains(message, _bench.Refusal());
    }

    [Fact]
    public void Tables_as_a_German_spreadsheet_saves_them_in_any_order_settle_the_same()
    {
        var expected = _bench.Settle();
        foreach (var file in new[] { "parties.csv", "meters.csv", "prices.csv", "contracts.csv", "curves.csv" })
        {
            var lines = _bench.Read(file)
                .Replace(',', ';').Replace('.', ',').Replace("2025-03-14", "14.03.2025").Split('\n');
            string[] saved =
                ["Abrechnung März", "", lines[0].ToUpperInvariant().Replace('_', ' '), .. lines[1..].Reverse()];
            File.WriteAllText(_bench.PathOf(file), string.Join("\r\n", saved), Encoding.Unicode);
        }

        Assert.Equal(expected, _bench.Settle());
    }

    [Theory]
    [InlineData("2024-03-31", new[] { 0, 1 }, 7)]
    [InlineData("2024-10-27", new[] { 0, 1, 2, 2 }, 9)]
    public void Days_of_23_and_25_hours_settle_fully_in_the_right_bands(string day, int[] firstHours, int valleyHours)
    {
        // The default bands have 6 peak and 10 flat hours. Each reading is its hour of the clock, plus 1.
        _bench.Write(
            "settle.yaml",
            "settlement: {rule: time-of-use, valley: 1, flat: 1000, peak: 1000000}",
            "parties: parties.csv",
            "meters: meters.csv");
        _bench.Write("parties.csv", "party,role", "Home,buyer");
        var hours = firstHours.Concat(Enumerable.Range(3, 21));
        _bench.Write(
            "meters.csv", hours.Select(hour => $"Home,{day} {hour:00}:00,{hour + 1}").Prepend("party,time,mwh"));

        Assert.Contains("set time_zone", _bench.Refusal());
        var totals = _bench.Settle("--set", "time_zone=Europe/Berlin");

        var valleyMwh = firstHours.Sum(hour => hour + 1) + 4 + 5 + 6 + 7 + 24;
        Assert.Equal(-(valleyMwh + (147 * 1000) + (101 * 1_000_000)), totals["Home"]);
        Assert.Equal(
            valleyHours,
            _bench.Rows(_bench.Rows("totals.csv")[0]["statement"]).Count(line => line["item"] == "valley"));
    }

    [Theory]
    [InlineData("plain", 6 * 200)]
    [InlineData("volume", 6 * 250)]
    public void Finer_prices_are_averaged_over_each_reading(string average, int revenue)
    {
        WriteOneSeller("party,time,mwh", "G,2025-01-01 00:00,6", "G,2025-01-01 00:15,0");
        var prices = Enumerable.Range(0, 9).Select(n => $"2025-01-01 00:{5 * n:00},{100 * (n + 1)},{(n == 2 ? 4 : 1)}");
        _bench.Write("prices.csv", prices.Prepend("time,price,mwh"));

        Assert.Equal(revenue, _bench.Settle("--set", $"settlement.average={average}")["G"]);
    }

    [Fact]
    public void Hourly_prices_hold_for_a_sheet_of_96_points_and_a_contract_includes_its_last_day()
    {
        var (points, ones) = (string.Join(',', Enumerable.Range(1, 96)), string.Join(',', Enumerable.Repeat(1, 96)));
        WriteOneSeller($"party,date,{points}", $"G,2025-01-01,{ones}", $"G,2025-01-02,{ones}");
        var prices = Enumerable.Range(0, 48).Select(n => $"2025-01-0{1 + (n / 24)},{1 + (n % 24)},{n}");
        _bench.Write("prices.csv", prices.Prepend("date,hour,price"));
        _bench.Write("contracts.csv", "contract,seller,buyer,strike,mw,last_day", "A,G,,100,4,2025-01-01");

        var totals = _bench.Settle("--contracts", _bench.PathOf("contracts.csv"));

        Assert.Equal((96 * 100) + (4 * Enumerable.Range(24, 24).Sum()), totals["G"]);
    }

    [Theory]
    [InlineData("kWh", "Price (EUR/MWh)", "0.50")]
    [InlineData("电量(kWh)", "Price (元/kWh)", "500")]
    [InlineData("MWh", "Price (EUR/kWh)", "500000")]
    public void Headers_in_kilowatt_hours_are_converted(string energy, string price, string revenue)
    {
        WriteOneSeller($"party,time,{energy}", "G,2025-01-01 00:00,100", "G,2025-01-01 01:00,100");
        _bench.Write("prices.csv", $"time,{price}", "2025-01-01 00:00,2", "2025-01-01 01:00,3");

        Assert.Equal(Number(revenue), _bench.Settle("--set", "columns.mwh=电量")["G"]);
    }

    [Fact]
    public void A_no_break_space_in_a_name_is_a_space()
    {
        var expected = _bench.Settle();
        _bench.Replace("meters.csv", "North Wind", "North\u00A0Wind");

        Assert.Equal(expected, _bench.Settle());
    }

    [Theory]
    [InlineData("away-from-zero", "0.13")]
    [InlineData("to-even", "0.12")]
    public void Halves_round_as_stated(string halves, string amount)
    {
        WriteOneSeller("party,time,mwh", "G,2025-01-01 00:00,0.125", "G,2025-01-01 01:00,0");

        var totals = _bench.Settle("--rule", "fixed", "--set", "settlement.tariff=1", "--set", $"halves={halves}");

        Assert.Equal(Number(amount), totals["G"]);
        Assert.Contains(halves.Replace('-', ' '), File.ReadAllText(Path.Combine(_bench.Out, "terms.txt")));
    }

    [Fact]
    public void Names_stay_text_in_cells_and_paths()
    {
        foreach (var file in new[] { "parties.csv", "meters.csv", "contracts.csv" })
        {
            _bench.Replace(file, "North Wind", "=SUM(A1)");
            _bench.Replace(file, "South Gas", "../../x");
            _bench.Replace(file, "City Retail", "\"城市, \"\"甲\"\"\"");
        }

        _bench.Settle();

        var accounts = _bench.Rows("totals.csv");
        HashSet<string> names = ["'=SUM(A1)", "../../x", "城市, \"甲\""];
        Assert.Superset(names, accounts.Select(row => row["account"]).ToHashSet());
        Assert.Equal(5, Directory.GetFiles(Path.Combine(_bench.Out, "parties")).Length);
        Assert.DoesNotContain(
            accounts.SelectMany(row => _bench.Rows(row["statement"])), line => line["counterparty"].StartsWith('='));
    }

    [Fact]
    public void Earlier_statements_are_never_overwritten()
    {
        _bench.Settle();
        var errors = new StringWriter();

        var code = CommandLine.Run(
            ["settle", _bench.PathOf("settle.yaml"), "--out", _bench.Out], new Terminal(TextWriter.Null, errors));

        Assert.Equal(2, code);
        Assert.Contains("is in use", errors.ToString());
    }

    public void Dispose() => _bench.Dispose();

    private static decimal Number(string cell) => decimal.Parse(cell, CultureInfo.InvariantCulture);

    private void WriteOneSeller(params string[] meters)
    {
        _bench.Write("settle.yaml", "parties: parties.csv", "meters: meters.csv", "prices: prices.csv");
        _bench.Write("parties.csv", "party,role", "G,seller");
        _bench.Write("meters.csv", meters);
    }
}
