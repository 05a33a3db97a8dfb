using BidLab.Environments.Blocks;
using BidLab.Environments.Spot;
using BidLab.Markets.Cases.Reading;
using BidLab.Markets.Files;
using BidLab.Markets.Metrics;
using BidLab.Tests.Clearing;
using BidLab.Tests.Games;
using static BidLab.Tests.Games.Studies;

namespace BidLab.Tests.Blocks;

public class BlockStorageTests
{
    private const string Units =
        "generators: [{name: Base, marginal_cost: 10, max_mw: 100}, {name: Peak, marginal_cost: 100, max_mw: 100}]";

    [Fact]
    public void A_store_moves_cheap_energy_into_the_peak()
    {
        var cleared = Clear(
            "loads: [{mw: [50, 150]}], storage: [{name: S, power_mw: 50, capacity_mwh: 50, initial_mwh: 0}]");

        // Base makes all 200 MWh at 10.
        Assert.Equal(2000, cleared.Cost, 1e-6);
        AssertNear([-50, 50], NetMw(cleared));
        Assert.All(cleared.Periods, period => AssertNear([100, 0], period.DispatchMw));
    }

    [Fact]
    public void Stage_1_accepts_a_block_that_only_a_store_can_take()
    {
        var cleared = Clear("""
            loads: [{mw: [10, 50]}], storage: [{name: S, power_mw: 30, capacity_mwh: 30, initial_mwh: 0}],
            blocks: {orders: [
              {name: B, side: sell, type: sustaining, first_period: 1, last_period: 1, mw: 40, price: 1}]}
            """);

        // The block's 40 MWh at 1, and the other 20 from Base.
        Assert.Equal(240, cleared.Cost, 1e-6);
        AssertNear([-30, 30], NetMw(cleared));
    }

    [Theory]
    [InlineData(1, 24 * ((50 * 10) + (100 * 10) + (50 * 100)))]
    [InlineData(2, 24 * 200 * 10)]
    public void A_store_ends_each_clearing_as_it_began(int days, double cost)
    {
        var cleared = Clear(
            "period_minutes: 1440, loads: [{mw: [50, 150]}], "
            + "storage: [{name: S, power_mw: 50, capacity_mwh: 1200, initial_mwh: 0}]",
            new BlocksMarket { DaysPerClearing = days });

        Assert.Equal(cost, cleared.Cost, 1e-4);
    }

    [Fact]
    public void A_store_earns_the_spread_and_is_no_consumer()
    {
        using var game = (BlocksGame)Game($$"""
            market: blocks
            offers: {prices: [0, 200], players: [S]}
            case: {{{Units}}, loads: [{mw: [50, 150]}],
              storage: [{name: S, power_mw: 20, capacity_mwh: 50, initial_mwh: 0, efficiency: 0.5, marginal_cost: 4}]}
            """);
        var inFull = new double[1];

        var (asked, priced) = (game.Hold([30.0]), game.Hold([70.0]));
        game.SettleInFull([[30.0]], inFull);

        // It buys 20 MWh at 10 and sells 5 at 100, at a cost of 4 each. Asking over 100 - 40, it stays idle.
        AssertNear([280, 280, 0], [asked.Profits()[0], inFull[0], priced.Profits()[0]]);
        Assert.Equal((50 * 10) + (150 * 100), asked.Metric("consumer_payment").Value, 1e-6);
        Assert.Equal((170 * 10) + (45 * 100) + (5 * 4), asked.Metric("production_cost").Value, 1e-6);
    }

    [Fact]
    public void Without_orders_or_switching_a_day_with_stores_costs_what_it_does_in_the_spot_market()
    {
        var days = Enumerable.Range(0, 60).Select(seed => CaseReader.Parse(new RandomDays(seed).Case("spot")))
            .Where(system => system.Stores.Count > 0)
            .Select(system => system with
            {
                Generators = [.. system.Generators.Select(unit => unit with { MinMw = 0, NoLoadCost = 0 })],
            })
            .ToList();

        Assert.True(days.Count > 10);
        Assert.All(days, system =>
        {
            var spot = new SpotMarket().Clear(system, new Inputs()).Cost;
            Assert.Equal(spot, new BlocksMarket().Clear(system, new Inputs()).Cost, 1e-6 * (1 + Math.Abs(spot)));
        });
    }

    private static ClearingResult Clear(string keys, BlocksMarket market = null) =>
        (market ?? new BlocksMarket()).Clear(CaseReader.Parse($"{{{Units}, {keys}}}"), new Inputs());

    private static IEnumerable<double> NetMw(ClearingResult cleared) =>
        cleared.Periods.Select(period => period.Extras.Single(extra => extra.Name == "storage_mw").Values[0].Value);
}
