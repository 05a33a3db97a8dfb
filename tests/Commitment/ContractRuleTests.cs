using BidLab.Markets;
using BidLab.Markets.Contracts;

namespace BidLab.Tests.Commitment;

public class ContractRuleTests
{
    private static readonly Rounding Cents = new(2, MidpointRounding.AwayFromZero);

    [Fact]
    public void The_two_mechanisms_pay_what_the_two_bus_example_says()
    {
        var trading = TwoBuses();

        var volume = new Statements<decimal>(trading, new ContractVolumeRule(), Cents);
        var difference = new Statements<decimal>(trading, new ContractForDifferenceRule(), Cents);

        Assert.Equal([1250, 1250, -2500], Totals(volume));
        Assert.Equal([750, 1250, -2000], Totals(difference));
        Assert.Equal(500, difference.Total(0, Product.CongestionSurplus));
        Assert.Equal(1000, difference.Congestion.Total);
    }

    [Theory]
    [InlineData(90, 1, -1, 400, 26_400)]
    [InlineData(90, 1.2, -1, 400, 25_600)]
    [InlineData(110, 1, -1, 400, 34_400)]
    [InlineData(110, 1.2, -1, 400, 34_400)]
    [InlineData(110, 1.2, 1, 400, 33_600)]
    [InlineData(90, 1.2, 1, 400, 26_400)]
    [InlineData(110, 1.2, 1, -50, 29_800)]
    public void A_deviation_is_penalised_only_when_it_worsens_the_imbalance(
        int meteredMwh, double factor, int systemMwh, int price, int revenue)
    {
        var trading = OneSeller(meteredMwh, price) with { SystemImbalanceMwh = [systemMwh] };

        var statements = new Statements<decimal>(trading, new DeviationRule { PenaltyFactor = factor }, Cents);

        Assert.Equal(revenue, statements.Total(0));
    }

    [Fact]
    public void A_financial_contract_is_no_part_of_the_position_and_intraday_trades_are()
    {
        var physical = OneSeller(90, 400);
        var trading = physical with
        {
            Contracts = [physical.Contracts[0] with { Kind = ContractKind.Financial }],
            IntradayMwh = [[-6]],
            IntradayPrices = [[350]],
        };

        var statements = new Statements<decimal>(trading, new DeviationRule(), Cents);

        Product[] products = [Product.Difference, Product.DayAhead, Product.Intraday, Product.Deviation];
        Assert.Equal(
            [80 * -20, 100 * 320, -6 * 350, -4 * 400], products.Select(product => statements.Total(0, product)));
    }

    [Fact]
    public void A_dispatched_party_neither_pays_a_penalty_nor_counts_in_the_imbalance()
    {
        var trading = TwoBuses() with
        {
            Parties =
            [
                new("Wind", Role.Seller, 0),
                new("Gas", Role.Seller, 1) { IsDispatched = true },
                new("D", Role.Buyer, 1),
            ],
            DayAheadMwh = [[60], [38], [98]],
            DayAheadPrices = [[10], [30]],
        };

        var statements = new Statements<decimal>(trading, new DeviationRule { PenaltyFactor = 1.5 }, Cents);

        Assert.Equal([-50, 0, -30], Enumerable.Range(0, 3).Select(party => statements.Total(party, Product.Penalty)));
    }

    [Theory]
    [InlineData(false, 6 * 200)]
    [InlineData(true, 100 + 400 + 900)]
    public void Five_minute_prices_are_averaged_plainly_or_by_volume(bool byVolume, int revenue)
    {
        var trading = new Trading<decimal>
        {
            PeriodMinutes = 5,
            Hours = [0, 5 / 60.0, 10 / 60.0],
            Nodes = ["1"],
            Parties = [new("G", Role.Seller, 0)],
            MeteredMwh = [[1, 2, 3]],
            RealTimePrices = [[100, 200, 300]],
        };
        var rule =
            new DeviationRule { IntervalMinutes = 15, Average = byVolume ? PriceAverage.Volume : PriceAverage.Plain };

        Assert.Equal(revenue, new Statements<decimal>(trading, rule, Cents).Total(0));
        Assert.Throws<InputException>(
            () => new Statements<decimal>(trading, rule with { IntervalMinutes = 10 }, Cents));
    }

    [Theory]
    [InlineData(false, 2500)]
    [InlineData(true, 1000)]
    public void A_zone_trades_at_its_load_weighted_price(bool onlyBuyers, int revenue)
    {
        var trading = TwoBuses() with
        {
            Parties = [new("G", Role.Seller, 0), new("Near", Role.Buyer, 0), new("Far", Role.Buyer, 1)],
            MeteredMwh = [[100], [25], [75]],
            Contracts = [],
        };
        var rule = new NodalContractRule
        {
            Zones = new Dictionary<string, IReadOnlyList<string>> { ["all"] = ["1", "2"] },
            Zonal = onlyBuyers ? ZonalParties.Buyers : ZonalParties.All,
        };

        Assert.Equal([revenue, -625, -1875], Totals(new Statements<decimal>(trading, rule, Cents)));
    }

    // The prices are 10, 30 and 50, so the reference is 3100 / 90 and the zone's price is 2900 / 70.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_zone_leaves_a_buyer_outside_it_at_the_reference_price(bool forDifference)
    {
        var trading = new Trading<double>
        {
            PeriodMinutes = 60,
            Hours = [0],
            Nodes = ["1", "2", "3"],
            Parties =
                [new("G", Role.Seller, 0), new("A", Role.Buyer, 0), new("B", Role.Buyer, 1), new("C", Role.Buyer, 2)],
            MeteredMwh = [[90], [20], [30], [40]],
            RealTimePrices = [[10], [30], [50]],
        };
        ContractRule rule = forDifference ? new ContractForDifferenceRule() : new ContractVolumeRule();
        var zones = new Dictionary<string, IReadOnlyList<string>> { ["south"] = ["2", "3"] };

        var statements = new Statements<double>(
            trading, rule with { Zones = zones, CongestionSurplus = Allocation.Kept });

        Assert.Equal(-20 * 3100 / 90.0, statements.Total(1), 1e-9);
        Assert.Equal(-30 * 2900 / 70.0, statements.Total(2), 1e-9);
    }

    [Fact]
    public void The_rebate_counts_only_periods_in_which_a_unit_is_priced_below_the_reference()
    {
        // A is 20 below the reference and then 10 above it; B is level and then 5 below. The surplus is 1000 - 250.
        var trading = new Trading<decimal>
        {
            PeriodMinutes = 60,
            Hours = [0, 1],
            Nodes = ["1", "2", "3"],
            Parties = [new("A", Role.Seller, 0), new("B", Role.Seller, 1), new("D", Role.Buyer, 2)],
            MeteredMwh = [[50, 50], [50, 50], [100, 100]],
            RealTimePrices = [[10, 40], [30, 25], [30, 30]],
        };

        var statements = new Statements<decimal>(trading, new ContractForDifferenceRule(), Cents);

        Assert.Equal([300, 75, 375], statements.Congestion.Shares);
    }

    private static IEnumerable<decimal> Totals(Statements<decimal> statements) =>
        statements.Parties.Select((_, party) => statements.Total(party));

    private static Trading<decimal> TwoBuses() => new()
    {
        PeriodMinutes = 60,
        Hours = [0],
        Nodes = ["1", "2"],
        Parties = [new("G1", Role.Seller, 0), new("G2", Role.Seller, 1), new("D", Role.Buyer, 1)],
        MeteredMwh = [[50], [50], [100]],
        RealTimePrices = [[10], [30]],
        Contracts = [new("A", 0, 2, [50], [25]), new("B", 1, 2, [50], [25])],
    };

    private static Trading<decimal> OneSeller(decimal meteredMwh, decimal price) => new()
    {
        PeriodMinutes = 60,
        Hours = [0],
        Nodes = ["1"],
        Parties = [new("G", Role.Seller, 0)],
        MeteredMwh = [[meteredMwh]],
        RealTimePrices = [[price]],
        DayAheadMwh = [[100]],
        DayAheadPrices = [[320]],
        Contracts = [new("A", 0, null, [80], [300])],
    };
}
