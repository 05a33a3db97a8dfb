using BidLab.Interop.Metered;
using BidLab.Markets.Cases;
using BidLab.Markets.Files;
using BidLab.Markets.Files.Units;
using BidLab.Training;

namespace BidLab.Tests.Files;

public sealed class UnitTests : IDisposable
{
    private readonly SeriesBench _bench = new() { PeriodMinutes = 15 };

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("Load (W)", 0.0005)]
    [InlineData("power_w", 0.0005)]
    [InlineData("Load [kW]", 0.5)]
    [InlineData("Load (K W)", 0.5)]
    [InlineData("load_kw", 0.5)]
    [InlineData("LoadKW", 0.5)]
    [InlineData("Load/kW", 0.5)]
    [InlineData("kW", 0.5)]
    [InlineData("Load (in kW)", 0.5)]
    [InlineData("Load (average kW)", 0.5)]
    [InlineData("Load (kW net)", 0.5)]
    [InlineData("Load (kilowatts)", 0.5)]
    [InlineData("负荷（千瓦）", 0.5)]
    [InlineData("负荷(万千瓦)", 5000)]
    [InlineData("Load GW", 500_000)]
    [InlineData("Load (Wh)", 0.002)]
    [InlineData("Energiemenge in kWh", 2)]
    [InlineData("kWh delivered", 2)]
    [InlineData("Load (kWh/15min)", 2)]
    [InlineData("Gesamt (Netzlast) [MWh] Originalauflösungen", 2000)]
    [InlineData("Load (MW·h)", 2000)]
    [InlineData("Load (GWh)", 2_000_000)]
    [InlineData("Load (kWh/h)", 0.5)]
    [InlineData("Load (MWh/h)", 500)]
    [InlineData("Load (MW)", 500)]
    [InlineData("load_mw", 500)]
    [InlineData("load", 500)]
    [InlineData("Load (North)", 500)]
    [InlineData("KW Boxberg", 500)]
    [InlineData("W Texas", 500)]
    [InlineData("Flow", 500)]
    [InlineData("Watts Bar", 500)]
    [InlineData("Last WP", 500)]
    [InlineData("Load (TW)", 500)]
    [InlineData("Load (VA)", 500)]
    [InlineData("Load (CT)", 500)]
    [InlineData("PV (800 kW)", 500)]
    [InlineData("PV (800 kW) [kW]", 0.5)]
    [InlineData("Load (thousand kWh)", 2000)]
    [InlineData("Load (x1000 kW)", 500)]
    public void A_header_gives_the_unit_of_a_power(string header, double mw)
    {
        Assert.Equal([mw, mw], _bench.Read(Table(header, "500")));
        Assert.Equal(mw != 500, _bench.Notices.Contains("to give MW"));
    }

    [Theory]
    [InlineData("Price (EUR/MWh)", 30)]
    [InlineData("LBMP ($/MWHr)", 30)]
    [InlineData("Price (€)", 30)]
    [InlineData("Price (EUR/MW/h)", 30)]
    [InlineData("Price (EUR/kWh)", 30_000)]
    [InlineData("Price (THB/kWh)", 30_000)]
    [InlineData("Price (EUR per kWh)", 30_000)]
    [InlineData("price_eur_kwh", 30_000)]
    [InlineData("tariff_per_kwh", 30_000)]
    [InlineData("Price (kWh)", 30_000)]
    [InlineData("电价(元/度)", 30_000)]
    [InlineData("Preis in ct/kWh", 300)]
    [InlineData("Rate (p/kWh)", 300)]
    [InlineData("Price (US cents/kWh)", 300)]
    [InlineData("Price (kEUR/GWh)", 30)]
    public void A_header_gives_the_unit_of_a_price(string header, double perMwh)
    {
        _bench.Measure = Measure.PricePerMwh;
        Assert.Equal(perMwh, _bench.Read(Table(header, "30"))[0]);

        _bench.Measure = Measure.PricePerKwh;
        Assert.Equal(header == "Price (€)" ? 30 : perMwh / 1000, _bench.Read(Table(header, "30"))[0]);
    }

    [Theory]
    [InlineData("Wind (%)", "45")]
    [InlineData("wind_pct", "45")]
    [InlineData("Wind (% of MW)", "45")]
    [InlineData("Wind (100 MW) [%]", "45")]
    [InlineData("Wind (%)", "45%")]
    [InlineData("Wind (%)", "0.45")]
    [InlineData("Wind (p.u.)", "0.45")]
    [InlineData("PV (kW/kWp)", "0.45")]
    [InlineData("Wind 100 MW", "0.45")]
    [InlineData("Wind (100 MW)", "0.45")]
    public void A_share_is_divided_by_100_at_most_once(string header, string cell)
    {
        _bench.Measure = Measure.Share;

        Assert.Equal([0.45, 0.45], _bench.Read(Table(header, cell)));
        Assert.Equal([0.45, 0.45], _bench.Read(Workbooks.Of(("Data", Table(header, cell)))));
    }

    [Theory]
    [InlineData("Mw", "Price (EUR/MWh)", "a power or an energy")]
    [InlineData("Mw", "Load (%)", "a power or an energy")]
    [InlineData("Mw", "Load (Mvar)", "a power or an energy")]
    [InlineData("Mw", "Wind (m/s)", "a power or an energy")]
    [InlineData("Mw", "Sun (W/m²)", "a power or an energy")]
    [InlineData("PricePerMwh", "Load (MW)", "a price of energy")]
    [InlineData("PricePerMwh", "Volume (MWh)", "a price of energy")]
    [InlineData("PricePerMwh", "Carbon (EUR/t)", "a price of energy")]
    [InlineData("PricePerKwh", "Capacity (EUR/kW)", "a price of energy")]
    [InlineData("PricePerKwh", "Intensity (gCO2/kWh)", "a price of energy")]
    [InlineData("Share", "load_mw", "a share")]
    public void A_unit_that_cannot_fit_is_refused_and_the_advice_works(string measure, string header, string wanted)
    {
        _bench.Measure = Enum.Parse<Measure>(measure);

        var message = _bench.Refusal(Table(header, "5"));

        Assert.Contains($"s.csv:1:2: the column '{header}'", message);
        Assert.Contains(wanted, message);
        Assert.Contains("scale", message);
        Assert.Equal([5, 5], _bench.Read(Table(header, "5"), "scale: 1"));
    }

    [Theory]
    [InlineData("time,load\n,kW\n00:00,500", "")]
    [InlineData("time,load,status\nhh:mm,[kW],text\n00:00,500,ok", "")]
    [InlineData("time,load\nUnit,kW\n00:00,500", "header_row: 1")]
    [InlineData("time,load_kw\n,-\n00:00,500", "")]
    [InlineData("time,load_mw\n-,kW\n00:00,500", "")]
    [InlineData("time,load,unit\n00:00,500,kW", "")]
    [InlineData("time,kind,value,unit\n00:00,price,9,EUR/MWh\n00:00,load,500,kW", "where: {kind: load}")]
    [InlineData("Load of the 2 MW feeder in kW\n\ntime,load\n00:00,500", "")]
    [InlineData("Unit:,kW\ntime,load\n00:00,500", "")]
    [InlineData("time,load_kw,wind_kw\n00:00,500,1", "column: load")]
    [InlineData("time,load\n00:00,500", "unit: kW")]
    [InlineData("time,Load (GW)\n00:00,250", "unit: kW, scale: 2")]
    [InlineData("time,Load (kW)\n00:00,500", "scale: 0.001")]
    [InlineData("time,Load (kW)\n00:00,500", "normalise: peak, scale: 0.5")]
    [InlineData("time,load_E,load_W\n00:00,1,0.5", "column: load_W")]
    [InlineData("time,Load (E),Load (W)\n00:00,1,0.5", "column: Load (W)")]
    [InlineData("Capacity (kW),800\nYield (kWh): 7\ntime,load\n00:00,0.5", "")]
    [InlineData("load (kWh)\n125", "")]
    public void A_unit_is_found_wherever_it_is_stated_and_applied_once(string table, string keys)
    {
        Assert.Equal([0.5], _bench.Read(table, keys));
    }

    [Theory]
    [InlineData("time,Load (MW)\n,kW\n00:00,5", "", "has kW in the row of units")]
    [InlineData("time,load,unit\n00:00,5,kW\n00:15,5,MW", "", "Give all rows one unit")]
    [InlineData("time,load\n00:00,5", "unit: EUR/MWh", "unit is 'EUR/MWh', but must be a power")]
    public void Units_that_disagree_are_refused(string table, string keys, string message)
    {
        Assert.Contains(message, _bench.Refusal(table, keys));
    }

    [Fact]
    public void A_scale_that_takes_the_place_of_a_unit_gets_a_notice()
    {
        Assert.Equal([1000, 1000], _bench.Read(Table("Load (kW)", "500"), "scale: 2"));
        Assert.Contains("not converted from kW", _bench.Notices);
    }

    [Theory]
    [InlineData(5, 60)]
    [InlineData(15, 60)]
    [InlineData(60, 15)]
    [InlineData(30, 30)]
    public void Energy_is_kept_whatever_the_steps(int rowMinutes, int periodMinutes)
    {
        var random = new Random(rowMinutes);
        var kwh = Enumerable.Range(0, 1440 / rowMinutes).Select(_ => random.Next(1000)).ToList();
        var labels = kwh.Select((_, row) => $"{row * rowMinutes / 60:00}:{row * rowMinutes % 60:00}").ToList();
        _bench.PeriodMinutes = periodMinutes;

        var tall = _bench.Read("time,kWh\n" + string.Join('\n', labels.Zip(kwh, (time, cell) => $"{time},{cell}")));
        var wide = _bench.Read($"单位：kWh\ndate,{string.Join(',', labels)}\n2025-01-15,{string.Join(',', kwh)}");

        Assert.Equal(kwh.Sum() / 1000.0, tall.Sum() * periodMinutes / 60, 1e-9);
        Assert.Equal(tall, wide);
    }

    [Fact]
    public void Every_series_key_declares_its_unit()
    {
        var keys = new[] { typeof(Case), typeof(Environments.Game), typeof(Lab), typeof(SettleFile) }
            .SelectMany(type => type.Assembly.GetTypes())
            .Where(type => type.IsSubclassOf(typeof(Settings)))
            .SelectMany(SettingKey.Of)
            .Where(key => key.Property.PropertyType is var type
                && (type == typeof(SeriesSetting) || type.GenericTypeArguments.Contains(typeof(SeriesSetting))))
            .ToList();

        Assert.NotEmpty(keys);
        Assert.Empty(keys.Where(key => key.Measure is null).Select(key => key.Name));
    }

    private static string Table(string header, string cell) =>
        $"time,{header}\n2025-01-15 00:00,{cell}\n2025-01-15 00:15,{cell}";
}
