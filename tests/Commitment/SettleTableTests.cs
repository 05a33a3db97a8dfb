using System.Globalization;
using BidLab.Tests.Files;

namespace BidLab.Tests.Commitment;

/// <summary>The units of a settlement's tables, and what it does not read of them.</summary>
public sealed class SettleTableTests : IDisposable
{
    private static readonly string[] Tables = ["parties", "meters", "prices", "contracts", "curves"];

    private readonly SettleBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("meters", "mwh", "Energy [GWh]", "0.001")]
    [InlineData("meters", "mwh", "Wh", "1000000")]
    [InlineData("meters", "day_ahead_mwh", "Day-ahead (kW)", "1000")]
    [InlineData("prices", "price", "Price (ct/kWh)", "0.1")]
    [InlineData("prices", "day_ahead_price", "day_ahead_price_eur_kwh", "0.001")]
    [InlineData("contracts", "mw", "GW", "0.001")]
    [InlineData("contracts", "strike", "Strike (CNY/kWh)", "0.001")]
    [InlineData("curves", "mwh", "Volume (kWh)", "1000")]
    [InlineData("curves", "strike", "Strike (分/kWh)", "0.1")]
    public void Any_column_in_another_unit_settles_the_same(string table, string column, string header, string times)
    {
        var expected = _bench.Settle();
        var rows = _bench.Read($"{table}.csv").TrimEnd().Split('\n').Select(line => line.Split(',')).ToList();
        var at = Array.IndexOf(rows[0], column);
        rows[0][at] = header;
        foreach (var row in rows.Skip(1).Where(row => row[at] != ""))
        {
            row[at] = (Number(row[at]) * Number(times)).ToString(CultureInfo.InvariantCulture);
        }

        _bench.Write($"{table}.csv", rows.Select(row => string.Join(',', row)));

        Assert.Equal(expected, _bench.Settle());
        Assert.Contains($"the column '{header}' is in", _bench.Errors);
    }

    [Theory]
    [InlineData("party,time,MW", "8", "")]
    [InlineData("party,time,mwh\n,,kWh", "2000", "")]
    [InlineData("party,time,energy\n-,-,kWh", "2000", "")]
    [InlineData("party,time,mwh,unit", "2000", ",kWh")]
    public void Quarter_hours_of_2_MWh_may_be_written_in_other_ways(string header, string cell, string unit)
    {
        WriteOneSeller(header, $"G,2025-01-01 00:00,{cell}{unit}", $"G,2025-01-01 00:15,{cell}{unit}");

        Assert.Equal(2 * 2 * 50, _bench.Settle()["G"]);
    }

    [Theory]
    [InlineData("prices", ",price,", ",Price (MW),", "must be a price of energy")]
    [InlineData("meters", ",mwh,", ",mwh (EUR),", "must be a power or an energy")]
    [InlineData("contracts", ",mw,", ",MWh,", "must be a power, such as MW")]
    public void A_unit_that_cannot_fit_is_refused(string table, string old, string text, string message)
    {
        _bench.Replace($"{table}.csv", old, text);

        Assert.Contains(message, _bench.Refusal());
    }

    [Theory]
    [InlineData("meters", "day_ahead_mwh", "Scheduled volume")]
    [InlineData("meters", "day_ahead_mwh", "DA qty")]
    [InlineData("meters", "day_ahead_mwh", "day_ahaed_mwh")]
    [InlineData("meters", "day_ahead_mwh", "日前电量")]
    [InlineData("prices", "day_ahead_price", "DAM LMP")]
    [InlineData("parties", "dispatched", "Dispatchable")]
    [InlineData("contracts", "kind", "Contract type")]
    [InlineData("contracts", "first_day", "Start date")]
    [InlineData("contracts", "last_day", "ValidTo")]
    [InlineData("curves", "strike", "strkie")]
    public void A_column_that_resembles_a_missing_one_is_refused_and_the_advice_works(
        string table, string name, string header)
    {
        var expected = _bench.Settle();
        _bench.Replace($"{table}.csv", $",{name}", $",{header}");

        Assert.Contains($"'{header}' is not read, but looks like '{name}'", _bench.Refusal());
        Assert.Equal(expected, _bench.Settle("--set", $"columns={{{name}: \"{header}\"}}"));
    }

    [Fact]
    public void A_lookalike_can_be_ignored_by_name()
    {
        WriteOneSeller("party,time,mwh", "G,2025-01-01 00:00,1", "G,2025-01-01 00:15,1");
        _bench.Write("parties.csv", "party,role,dispatch centre", "G,seller,East");

        Assert.Contains("ignore_columns", _bench.Refusal());
        Assert.Equal(100, _bench.Settle("--set", "ignore_columns=[dispatch centre]")["G"]);
    }

    [Fact]
    public void Other_columns_totals_and_notes_in_every_table_get_a_notice()
    {
        var expected = _bench.Settle();
        foreach (var table in Tables)
        {
            var rows = _bench.Read($"{table}.csv").TrimEnd().Split('\n');
            _bench.Write(
                $"{table}.csv", [$"{rows[0]},note", .. rows[1..].Select(row => $"{row},ok"), "Total,,1", "Source: us"]);
        }

        Assert.Equal(expected, _bench.Settle());
        Assert.All(Tables, table => Assert.Contains($"{table}.csv:1: not read under this rule: 'note'", _bench.Errors));
        Assert.Equal(Tables.Length, _bench.Errors.Split("('Total')").Length - 1);
    }

    [Fact]
    public void A_party_may_be_called_Total()
    {
        _bench.Write("settle.yaml", "settlement: {rule: fixed, tariff: 10}", "parties: p.csv", "meters: m.csv");
        _bench.Write("p.csv", "Year,2025", "Month,1", "party,role", "G,seller", "Total,buyer");
        _bench.Write("m.csv", "party,time,mwh", "G,2025-01-01 00:00,3", "Total,2025-01-01 00:00,3");

        Assert.Equal(-30, _bench.Settle("--set", "step_minutes=60")["Total"]);
    }

    [Fact]
    public void A_last_contract_without_days_is_no_note()
    {
        WriteOneSeller("party,time,mwh", "G,2025-01-01 00:00,2", "G,2025-01-01 01:00,2");
        _bench.Write(
            "c.csv",
            "contract,seller,buyer,strike,mw,start",
            "A,G,,60,1,2025-01-01",
            "",
            "Peak hedge for March,G,,70,1,");

        var totals = _bench.Settle("--contracts", _bench.PathOf("c.csv"), "--set", "columns.first_day=start");

        Assert.Equal(2 * (60 + 70), totals["G"]);
    }

    [Fact]
    public void The_meters_are_found_behind_a_cover_sheet()
    {
        var expected = _bench.Settle();
        var sheets = Tables[..2].Select(table => (table, _bench.Read($"{table}.csv"))).Reverse();
        File.WriteAllBytes(_bench.PathOf("all.xlsx"), Workbooks.Of([("Cover", "March\nName,Ours"), .. sheets]));

        Assert.Equal(expected, _bench.Settle("--meters", _bench.PathOf("all.xlsx")));
    }

    [Theory]
    [InlineData("nodal", "'day_ahead_mwh'")]
    [InlineData("{rule: fixed, tariff: 1}", "the prices table is not read")]
    public void What_a_rule_does_not_read_gets_a_notice(string rule, string notice)
    {
        _bench.Settle("--set", $"settlement={rule}");

        Assert.Contains(notice, _bench.Errors);
    }

    [Theory]
    [InlineData("deviation", "no party has one")]
    [InlineData("contract-volume", "none covers the metered days")]
    [InlineData("contract-for-difference", "none covers the metered days")]
    public void A_rule_with_none_of_its_inputs_is_refused(string rule, string message)
    {
        WriteOneSeller("party,time,mwh,day_ahead_mwh", "G,2025-01-01 00:00,1,", "G,2025-01-01 00:15,1,");
        _bench.Write("contracts.csv", "contract,seller,buyer,strike,mw,last_day", "Old,G,,10,1,2024-12-31");

        Assert.Contains(message, _bench.Refusal("--rule", rule));
        Assert.Contains(message, _bench.Refusal("--rule", rule, "--contracts", _bench.PathOf("contracts.csv")));
        Assert.Contains("the contract 'Old' covers none", _bench.Errors);
    }

    [Fact]
    public void Published_prices_are_picked_with_where_and_may_keep_the_skipped_hour_blank()
    {
        WriteOneSeller("party,time,mwh", "G,2025-03-09 01:00,1", "G,2025-03-09 02:00,", "G,2025-03-09 03:00,2");
        _bench.Write(
            "prices.csv",
            "Time Stamp,Name,PTID,LBMP ($/MWHr),Marginal Cost Losses ($/MWHr)",
            "03/09/2025 01:00,WEST,61752,30,1",
            "03/09/2025 01:00,NORTH,61755,99,1",
            "03/09/2025 03:00,WEST,61752,40,1",
            "03/09/2025 04:00,WEST,61752,50,1");

        var totals = _bench.Settle(
            "--set", "time_zone=America/New_York", "--set", "step_minutes=60",
            "--set", $"prices={{file: {_bench.PathOf("prices.csv")}, where: {{Name: WEST}}}}");

        Assert.Equal(30 + (2 * 40), totals["G"]);
    }

    private static decimal Number(string cell) => decimal.Parse(cell, CultureInfo.InvariantCulture);

    private void WriteOneSeller(params string[] meters)
    {
        _bench.Write("settle.yaml", "parties: parties.csv", "meters: meters.csv", "prices: prices.csv");
        _bench.Write("parties.csv", "party,role", "G,seller");
        _bench.Write("prices.csv", "time,price", "2025-01-01 00:00,50", "2025-01-01 01:00,50");
        _bench.Write("meters.csv", meters);
    }
}
