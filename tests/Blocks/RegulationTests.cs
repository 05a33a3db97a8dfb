using BidLab.Environments.Blocks;
using BidLab.Markets.Blocks;
using BidLab.Markets.Cases.Reading;
using BidLab.Markets.Files;
using BidLab.Markets.Ledgers;
using static BidLab.Tests.Blocks.Cleared;

namespace BidLab.Tests.Blocks;

public class RegulationTests
{
    // Only the cheap unit can regulate, and the load could use all of it.
    private const string OneProvider = """
        generators: [{name: A, max_mw: 100, marginal_cost: 20}, {name: B, max_mw: 100, marginal_cost: 50}]
        loads: [{name: Town, mw: 150}]
        blocks: {regulation: {providers: [{units: [A], capacity_price: 4, mileage_price: 2}]}}
        """;

    private const string TableSeven = """
        generators:
          - {name: Coal, max_mw: 2000, marginal_cost: 300}
          - {name: Gas, max_mw: 400, marginal_cost: 300}
          - {name: Pool, max_mw: 40, marginal_cost: 320}
        loads: [{mw: 900}]
        blocks:
          aggregators: [{units: [Pool]}]
          regulation:
            mileage_ratio: 1
            providers:
              - {units: [Coal], capacity_price: 12, mileage_price: 18, capacity_share: 0.075, mileage_ratio: 7,
                 accuracy: 0.17, response: 0.43, speed: 0.10}
              - {units: [Gas], capacity_price: 15, mileage_price: 12, capacity_share: 0.15, mileage_ratio: 13,
                 accuracy: 0.73, response: 0.81, speed: 0.11}
              - {units: [Pool], capacity_price: 21, mileage_price: 9, capacity_share: 0.5, mileage_ratio: 20,
                 accuracy: 1, response: 1, speed: 0.85}
        """;

    [Theory]
    [InlineData("fourteen-bus-week")]
    [InlineData("fourteen-bus-day")]
    public void The_built_in_indices_are_those_of_table_7_and_rank_aggregator_gas_coal(string name)
    {
        var market = new BlocksMarket().Read(CaseReader.Parse($"base: {name}"), new Inputs());

        var ranked = market.Providers
            .DistinctBy(provider => provider.Performance)
            .OrderBy(provider => provider.RankingPrice(PerformanceWeighting.Divide))
            .ToList();

        Assert.Equal(
            ["aggregator", "gas", "coal"], ranked.Select(one => market.System.Generators[one.Unit].Technology));
        Assert.Equal(
            [0.96, 0.59, 0.22],
            ranked.Select(one => one.Performance),
            (paper, ours) => Math.Abs(paper - ours) < 0.0051);

        // The paper's rounded indices give these, which ours meet to within that rounding.
        Assert.Equal(
            [201 / 0.96, 171 / 0.59, 138 / 0.22],
            ranked.Select(one => one.RankingPrice(PerformanceWeighting.Divide)),
            (paper, ours) => Math.Abs((ours / paper) - 1) < 0.012);
    }

    [Fact]
    public void Awards_follow_the_ranking_and_coal_sets_the_prices()
    {
        var cleared = new Cleared(TableSeven);

        Assert.All(cleared.Outcome.Services, service => Near([10, 60, 20], service.CapacityMw));
        Assert.All(cleared.Settled.Prices, prices =>
            Near([30 / 0.2175, 18, (30 / 0.2175) - 18], [prices.Total, prices.Mileage, prices.Capacity]));
    }

    [Fact]
    public void The_printed_weighting_takes_coal_first()
    {
        var cleared = new Cleared(TableSeven, new BlocksMarket { Performance = PerformanceWeighting.Multiply });

        Near([90, 0, 0], cleared.Outcome.Services[0].CapacityMw);
    }

    // Holding 15 MW back costs A its margin of 30, so upward regulation is worth 4 + 2 + 30, and downward 4 + 2.
    [Fact]
    public void The_price_of_regulation_includes_the_energy_profit_that_is_given_up()
    {
        var cleared = new Cleared(OneProvider);

        Near([85, 65], cleared.Outcome.Periods[0].DispatchMw);
        Near([36, 6], cleared.Settled.Prices.Select(prices => prices.Total));
        Near([34, 4], cleared.Settled.Prices.Select(prices => prices.Capacity));
        Assert.Equal((85 * 50) + (15 * 42), cleared.Settled.Ledger.Balance(Account.Seller("A")), 1e-6);
        Assert.Equal((150 * 50) + (15 * 42), cleared.Metric("consumer_payment"), 1e-6);
        Assert.Equal(50, cleared.Metric("mean_price"), 1e-6);
        Assert.Equal(21, cleared.Metric("regulation_price"), 1e-6);
        Assert.Equal(-((85 * 20) + (65 * 50) + (30 * 6)), cleared.Metric("welfare"), 1e-6);
    }

    [Fact]
    public void Bought_after_energy_the_same_regulation_falls_short_and_that_is_priced_and_reported()
    {
        var cleared = new Cleared(OneProvider, new BlocksMarket { Regulation = RegulationClearing.Sequential });

        Assert.Equal(15, cleared.Outcome.Services[0].Capacity.ShortfallMw, 1e-6);
        Assert.Equal(1000, cleared.Outcome.Services[0].Capacity.Price, 1e-6);
        Assert.Equal(2 * 15 * 1000, cleared.Metric("shortfall_cost"), 1e-6);
        Assert.Equal((100 * 20) + (50 * 50) + (15 * 6) + 30_000, cleared.Outcome.Objective, 1e-6);
        Assert.Contains("falls short in 1 of 1 periods", Assert.Single(cleared.Metrics.Warnings()));
    }

    // 10 MW must move 50. Fast gives 10 per MW and Slow 1, so Fast holds 40/9. One more MW of mileage takes 1/9 MW
    // more of Fast with 10/9 of mileage, and 1/9 less of Slow: (10 + 10 - 5) / 9.
    [Theory]
    [InlineData(false, 3)]
    [InlineData(true, 15.0 / 9)]
    public void Mileage_is_paid_the_highest_accepted_offer_or_its_marginal_cost(bool isMarginal, double price)
    {
        const string yaml = """
            generators: [{name: Slow, max_mw: 100, marginal_cost: 20}, {name: Fast, max_mw: 100, marginal_cost: 20}]
            loads: [{mw: 100}]
            blocks:
              regulation:
                mileage_ratio: 5
                providers:
                  - {units: [Slow], capacity_price: 2, mileage_price: 3}
                  - {units: [Fast], capacity_price: 10, mileage_price: 1, mileage_ratio: 10}
            """;
        var pricing = isMarginal ? MileagePricing.Marginal : MileagePricing.HighestOffer;

        var cleared = new Cleared(yaml, new BlocksMarket { MileagePrice = pricing });

        Near([50.0 / 9, 40.0 / 9], cleared.Outcome.Services[0].CapacityMw);
        Near([5, price], [cleared.Settled.Prices[0].Total, cleared.Settled.Prices[0].Mileage]);
    }

    // B can ramp 10 of the 30 MW, so A holds back 20 and is paid its margin.
    [Fact]
    public void Reserve_is_limited_by_ramps()
    {
        var cleared = new Cleared("""
            generators: [{max_mw: 100, marginal_cost: 20}, {max_mw: 200, marginal_cost: 50, ramp_up_mw_per_hour: 10}]
            loads: [{mw: 150}]
            blocks: {reserve_up_share: 0.2}
            """);

        Near([80, 70], cleared.Outcome.Periods[0].DispatchMw);
        Near([20, 10], cleared.Outcome.Services[0].ReserveMw);
        Assert.Equal(30, cleared.Outcome.Services[0].Reserve.Price, 1e-6);
    }

    // Each day its 90 MWh go to the dearer of the two periods in its window first, though the first period is as dear.
    [Fact]
    public void An_aggregator_keeps_to_its_window_and_its_daily_energy()
    {
        var cleared = new Cleared("""
            period_minutes: 360
            generators:
              - {name: Pool, max_mw: 10, marginal_cost: 5}
              - {max_mw: 100, marginal_cost: 20}
              - {max_mw: 100, marginal_cost: 50}
            loads: [{mw: [150, 50, 150, 150, 150, 150, 50, 150]}]
            blocks: {aggregators: [{units: [Pool], max_mwh_per_day: 90, from_hour: 6, to_hour: 18}]}
            """);

        Near([0, 5, 10, 0, 0, 10, 5, 0], cleared.Dispatch(0));
    }

    [Theory]
    [InlineData(11, 21, 6, 6, 1.0 / 6)]
    [InlineData(22, 2, 0, 4, 0.5)]
    [InlineData(22, 2, 20, 4, 0.5)]
    [InlineData(0, 24, 23, 1, 1)]
    public void A_window_may_cut_a_period_or_run_past_midnight(
        double from, double to, double start, double hours, double share) =>
        Assert.Equal(share, new Aggregator(0, 1, from, to).OpenShare(start, hours), 1e-12);

    // Net load is 70 and then 30.
    [Fact]
    public void Renewable_output_gives_the_share_and_the_net_load()
    {
        var cleared = new Cleared("""
            generators:
              - {technology: Wind, max_mw: 100, availability: [0.3, 0.5], marginal_cost: 0}
              - {max_mw: 100, marginal_cost: 50}
            loads: [{mw: [100, 80]}]
            """);

        Assert.Equal(80.0 / 180, cleared.Metric("renewable_share"), 1e-9);
        Assert.Equal(20, cleared.Metric("net_load_std"), 1e-9);
    }
}
