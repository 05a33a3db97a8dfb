using BidLab.Environments.Results;
using BidLab.Tests.Feeder;
using BidLab.Tests.Games;

namespace BidLab.Tests.Metrics;

/// <summary>The standard metrics of small cases, worked by hand.</summary>
public class WorkedMetricsTests
{
    private static readonly string[] Keys =
    [
        "mean_price", "consumer_payment", "production_cost", "welfare", "consumer_surplus", "producer_surplus",
        "operator_surplus", "shed_mwh",
    ];

    public static TheoryData<string> SheddingMarkets => ["spot", "commitment", "rolling", "blocks"];

    // In each of two half hours, A sends 50 MW at 10 down a full line. B adds 20 at 20, and C 30 at the price of 30.
    [Theory]
    [MemberData(nameof(SheddingMarkets))]
    [InlineData("reserve")]
    public void A_congested_case_has_the_same_figures_in_every_market(string market) => Check(
        [30, 3000, 500 + 400 + 900, 20_000 - 1800, 20_000 - 3000, 20 * 10, 50 * 20, 0],
        market,
        """
        periods: 2
        period_minutes: 30
        value_of_lost_load: 200
        lines: [{from: 1, to: 2, x: 0.1, limit_mw: 50}]
        generators:
          - {name: A, bus: 1, marginal_cost: 10, max_mw: 200}
          - {name: B, bus: 2, marginal_cost: 20, max_mw: 20}
          - {name: C, bus: 2, marginal_cost: 30, max_mw: 200}
        loads: [{bus: 2, mw: 100}]
        """);

    [Theory]
    [MemberData(nameof(SheddingMarkets))]
    public void Shed_load_is_worth_nothing_and_its_price_leaves_consumers_nothing(string market) => Check(
        [200, 60 * 200, 600 + 70, 12_000 - 670, 0, 12_000 - 670, 0, 40],
        market,
        """
        value_of_lost_load: 200
        generators: [{marginal_cost: 10, no_load_cost: 70, max_mw: 60}]
        loads: [{mw: 100}]
        """);

    // At the price of 30, the elastic load takes 25 MW, worth 55 on average, and the pump its 15 MW, worth 50.
    [Theory]
    [MemberData(nameof(SheddingMarkets))]
    public void Elastic_and_dispatchable_loads_are_consumers(string market) => Check(
        [30, 40 * 30, 300 + 300, 1375 + 750 - 600, 625 + 300, 30 * 20, 0, 0],
        market,
        """
        generators:
          - {marginal_cost: 10, max_mw: 30}
          - {marginal_cost: 30, max_mw: 100}
          - {name: Pump, marginal_cost: 50, min_mw: -15, max_mw: 0}
        loads: [{max_price: 80, price_slope: 2}]
        """);

    [Theory]
    [MemberData(nameof(SheddingMarkets))]
    [InlineData("reserve")]
    public void A_fixed_injection_adds_to_welfare_just_the_cost_that_it_saves(string market) => Check(
        [10, 800, 800, 20_000 - 800, 20_000 - 800, 0, 0, 0],
        market,
        """
        value_of_lost_load: 200
        generators: [{marginal_cost: 10, max_mw: 200}]
        loads: [{name: Town, mw: 100}, {name: Roofs, mw: -20}]
        """);

    // The store buys 10 MWh at 10 and sells 8.1 at 50, at a cost of 2. The cheap unit earns 40 on each of 100 MWh.
    [Theory]
    [InlineData("spot")]
    [InlineData("commitment")]
    [InlineData("blocks")]
    public void A_store_is_a_seller(string market) => Check(
        [40, 8000, 1600 + 2095 + 16.2, -3711.2, -8000, 4000 + 405 - 100 - 16.2, 0, 0],
        market,
        """
        generators: [{marginal_cost: 10, max_mw: 100}, {marginal_cost: 50, max_mw: 100}]
        loads: [{mw: [50, 150]}]
        storage: [{name: S, power_mw: 10, capacity_mwh: 40, efficiency: 0.9, marginal_cost: 2}]
        """);

    // The peaker runs at its minimum of 30 MW while the price is 10, and is made whole for 500 + 30 (40 - 10).
    [Theory]
    [InlineData("commitment")]
    [InlineData("blocks")]
    public void Starts_are_a_cost_of_production_and_make_whole_a_payment_of_consumers(string market) => Check(
        [2600 / 120.0, 1200 + 1400, 900 + 1200 + 500, -2600, -2600, 0, 0, 0],
        market,
        """
        generators:
          - {marginal_cost: 10, max_mw: 100}
          - {marginal_cost: 40, min_mw: 30, max_mw: 50, startup_cost: 500, initial_mw: 0}
        loads: [{mw: 120}]
        """);

    // 102 MWh are expected. G1 sells 100 MW at 16, and its 10 MW of reserve, which cost 1, at 7. G2 gains nothing.
    [Fact]
    public void The_reserve_market_counts_in_expectation() => Check(
        [1760 / 102.0, 1760, 1100, 102_000 - 1100, 102_000 - 1760, 600 + 60, 0, 0],
        "reserve",
        """
        generators: [{marginal_cost: 10, max_mw: 110}, {marginal_cost: 30, max_mw: 100}]
        loads: [{mw: 100}]
        reserve:
          scenarios: [{probability: 0.1, load_change: 0.2}]
          units: {G1: {up_cost: 1, down_cost: 1}, G2: {up_cost: 5, down_cost: 5}}
        """);

    // A sells 85 MW at 50, and holds 15 MW each way at a cost of 6, which are paid 36 upwards and 6 downwards.
    [Fact]
    public void Regulation_lowers_welfare_but_moves_neither_the_mean_price_nor_the_cost_of_production() => Check(
        [50, 7500 + 630, 1700 + 3250, -4950 - 180, -8130, (85 * 30) + 630 - 180, 0, 0],
        "blocks",
        """
        generators: [{name: A, max_mw: 100, marginal_cost: 20}, {name: B, max_mw: 100, marginal_cost: 50}]
        loads: [{mw: 150}]
        blocks: {regulation: {providers: [{units: [A], capacity_price: 4, mileage_price: 2}]}}
        """);

    // Of 310 kWh worth 4 each, roofs give 10, the plant 50 at 0.1 and imports 200 at 0.3. The other 50 are shed.
    [Fact]
    public void On_a_feeder_the_operator_is_a_seller_and_bears_the_outage()
    {
        using var game = Feeders.Game(
            """
            value_of_lost_load: 4000
            lines: [{from: 1, to: 2, x: 0.001}, {from: 2, to: 3, x: 0.001}]
            loads: [{bus: 2, mw: 0.1}, {bus: 3, mw: 0.21}, {name: Roofs, bus: 3, mw: -0.01}]
            feeder:
              parties: [{name: DNO}, {name: A}]
              tariff: 1
              upstream_price: 0.3
              other_loads_pay: tariff
              import_limit_kw: 200
              sites: [{owner: A, bus: 2, plant_kw: 50, cost: 0.1}]
            """,
            "fixed");

        Check([1000, 250, 5 + 60 + 200, (4 * 260) - 65, 1240 - 250, 250 - 265, 0, 0.05], game.Play([1], [1]));
    }

    private static void Check(double[] expected, string market, string system)
    {
        using var game = Studies.Game(
            $"market: {market}\noffers: {{players: []}}\ncase:\n  {system.ReplaceLineEndings("\n  ")}");
        Check(expected, game.Hold());
    }

    private static void Check(double[] expected, Evaluation result) =>
        Studies.AssertNear(expected, Keys.Select(key => Studies.Metric(result, key).Value), 1e-4);
}
