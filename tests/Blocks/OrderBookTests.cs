using BidLab.Environments.Blocks;
using BidLab.Markets;
using BidLab.Markets.Blocks;
using BidLab.Markets.Cases.Reading;
using BidLab.Markets.Files;

namespace BidLab.Tests.Blocks;

public class OrderBookTests
{
    private const string System = """
        period_minutes: 720
        generators: [{name: Wind, owner: Breeze, max_mw: 100, availability: [0.1, 0.2, 0, 0], marginal_cost: 0}]
        loads: [{mw: 10}]

        """;

    private const string Header = "order,type,side,period,last_period,mw,price,min_share,parent\n";

    [Fact]
    public void Rows_of_one_order_are_joined_and_a_gap_has_no_volume()
    {
        var orders = FromTable("""
            Order;Type;Side;Unit;Period;Last period;MW;Price (EUR/MWh);Parent;Max delay
            a;Flux;Sell;Wind;3;;7,5;12,5;;1
            b;sustaining;buy;;2;4;5;40;a;
            a;;;;1;;2;;;
            """);

        Assert.Equal([2, 0, 7.5], orders[0].Mw);
        Assert.Equal([12.5, 12.5, 12.5], orders[0].Prices);
        Assert.Equal(("Breeze", 0, 1.0, 1), (orders[0].Party, orders[0].First, orders[0].MinShare, orders[0].MaxDelay));
        Assert.Equal([5, 5, 5], orders[1].Mw);
        Assert.Equal(
            (OrderSide.Buy, 1, 0.0, "a"), (orders[1].Side, orders[1].First, orders[1].MinShare, orders[1].Parent));
    }

    [Theory]
    [InlineData("a,flex,sell,1,,5,10,,", "column 'type' is 'flex'. Write one of adjustment, sustaining, flux")]
    [InlineData("a,flux,sell,0,,5,10,,", "column 'period' is '0'. Write a whole number from 1 to 4")]
    [InlineData("a,flux,sell,1,,,10,,", "column 'mw' is blank")]
    [InlineData("a,flux,sell,1,,five,10,,", "must be a number")]
    [InlineData("a,flux,sell,1,,-5,10,,", "negative volume")]
    [InlineData("a,flux,sell,1,,5,10,50,", "Write a share from 0 to 1")]
    [InlineData("a,flux,sell,1,2,5,10,,\na,flux,sell,2,,5,10,,", "already has period 2")]
    [InlineData("a,flux,sell,1,,5,10,,\na,flux,sell,2,,5,11,,", "row 3, column 'price' is '11'. An order has only one")]
    [InlineData("a,sustaining,sell,1,,5,10,,\na,,,3,,5,10,,", "whose power varies")]
    [InlineData("base,flux,sell,1,,5,10,,\nb,flux,sell,1,,5,10,,bsae", "Did you mean 'base'?")]
    [InlineData("a,flux,sell,1,,5,10,,b\nb,flux,sell,1,,5,10,,a", "its own ancestor")]
    [InlineData("Wind,flux,sell,1,,5,10,,", "which is a generator")]
    public void A_bad_row_is_refused_with_its_place(string rows, string cause)
    {
        var message = Assert.Throws<InputException>(() => FromTable(Header + rows)).Message;

        Assert.Contains(cause, message);
        Assert.Contains("orders.csv:", message);
    }

    [Fact]
    public void A_column_that_is_not_read_is_named()
    {
        var inputs = new Inputs();

        FromTable("order,type,side,period,mw,price,parnet\na,flux,sell,1,5,10,b", inputs);

        Assert.Contains(inputs.Notices, notice => notice.Contains("'parnet'"));
    }

    [Fact]
    public void A_daily_order_follows_its_unit_and_links_day_to_day()
    {
        var orders = Read("""
            orders:
              - {name: base, type: sustaining, first_period: 2, mw: 5, price: 9, each_day: true}
              - {unit: Wind, type: flux, price: 1, parent: base, each_day: true}
            """);

        Assert.Equal(["base day 1", "base day 2", "Wind day 1", "Wind day 2"], orders.Select(order => order.Name));
        Assert.Equal(3, orders[1].First);
        Assert.Equal([10, 20], orders[2].Mw);
        Assert.Equal("base day 1", orders[2].Parent);
        Assert.Equal(0, orders[3].Mw.Sum());
    }

    [Theory]
    [InlineData("orders: [{unit: Wnid, type: flux, price: 1}]", "Did you mean 'Wind'?")]
    [InlineData("orders: [{unit: Wind, side: buy, type: flux, price: 1}]", "sells for its owner")]
    [InlineData("orders: [{type: flux, price: 1}]", "has no volume")]
    [InlineData("orders: [{type: flux, mw: 1, price: 1, bus: 9}]", "unknown bus 9")]
    [InlineData("orders: [{type: flux, mw: [1, 2], price: [1, 2]}]", "several prices")]
    [InlineData("orders: [{type: flux, mw: [1, 2], last_period: 3, price: 1}]", "a list of 2 values")]
    [InlineData("orders: [{type: flux, mw: [1, 2], max_delay: 3, price: 1}]", "can reach period 5")]
    [InlineData("orders: [{type: adjustment, mw: 1, min_share: 1, price: 1}]", "takes no min_share")]
    [InlineData("aggregators: [{units: [Wind, Wind]}]", "listed twice")]
    [InlineData(
        "regulation: {providers: [{units: [Wind], capacity_price: 1, accuracy: 0, response: 0, speed: 0}]}",
        "performance index is below")]
    [InlineData("orders: [{name: a, type: flux, mw: 1, price: 1}, {name: a, type: flux, mw: 1, price: 1}]", "already")]
    [InlineData("price_floor: 5000", "not below the price cap")]
    public void A_bad_setting_is_refused(string keys, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(keys)).Message);

    private static IReadOnlyList<Order> Read(string keys)
    {
        var system = CaseReader.Parse($"{System}blocks:\n  {keys.Replace("\n", "\n  ")}");
        return new BlocksMarket().Read(system, new Inputs()).Orders;
    }

    private static IReadOnlyList<Order> FromTable(string text, Inputs inputs = null)
    {
        using var folder = new TempFolder();
        inputs ??= new Inputs();
        folder.Write("orders.csv", text);
        var file = new FilePath(folder.Write("case.yaml", System + "blocks: {order_book: orders.csv}"), default);
        return new BlocksMarket().Read(CaseReader.Read(file, inputs), inputs).Orders;
    }
}
