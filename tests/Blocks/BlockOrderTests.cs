using System.Text.Json.Nodes;
using BidLab.Environments.Blocks;
using BidLab.Markets;
using BidLab.Markets.Blocks;
using BidLab.Markets.Cases.Reading;
using BidLab.Markets.Files;
using BidLab.Markets.Ledgers;
using static BidLab.Tests.Blocks.Cleared;

namespace BidLab.Tests.Blocks;

public class BlockOrderTests
{
    private const string Backup = "generators: [{name: Gas, max_mw: 200, marginal_cost: 50}]\n";

    private const string TooLargeFlux = Backup + """
        loads: [{mw: [100, 40]}]
        blocks: {orders: [{name: wind, type: flux, mw: [60, 60], price: 10}]}
        """;

    [Fact]
    public void A_flux_block_that_one_hour_cannot_take_is_rejected_whole_and_listed()
    {
        var cleared = new Cleared(TooLargeFlux);
        var printed = new BlocksMarket().Clear(CaseReader.Parse(TooLargeFlux), new Inputs());

        Near([0, 0], cleared.Order("wind").Delivered.Mw);
        Near([100, 40], cleared.Dispatch(0));
        Near([50, 50], cleared.Prices());
        Assert.Equal(OrderStatus.ParadoxicallyRejected, cleared.Order("wind").Status);
        Assert.Equal(120 * (50 - 10), cleared.Order("wind").ForgoneSurplus, 1e-6);
        Assert.Equal(140 * 50, printed.Cost, 1e-6);
        Assert.Contains("wind is paradoxically rejected", Assert.Single(printed.Notices));
    }

    [Fact]
    public void Accepted_per_period_the_same_block_runs_in_the_first_hour_only()
    {
        var cleared = new Cleared(TooLargeFlux, new BlocksMarket { Orders = OrderForm.FluxPerPeriod });

        Near([40, 40], cleared.Dispatch(0));
        Assert.Equal(OrderStatus.Accepted, cleared.Order("wind period 1").Status);
        Assert.Equal(OrderStatus.ParadoxicallyRejected, cleared.Order("wind period 2").Status);
    }

    [Fact]
    public void As_hourly_orders_it_serves_all_that_it_can_and_sets_the_second_price()
    {
        var cleared = new Cleared(TooLargeFlux, new BlocksMarket { Orders = OrderForm.Hourly });

        Near([60, 40], cleared.Order("wind").Delivered.Mw);
        Near([50, 10], cleared.Prices());
    }

    [Fact]
    public void A_block_that_is_out_of_the_money_is_rejected_without_paradox()
    {
        var cleared = new Cleared(TooLargeFlux.Replace("price: 10", "price: 55"));

        Assert.Equal(OrderStatus.Rejected, cleared.Order("wind").Status);
    }

    // 40 MW fit in both hours. Being marginal, the block breaks even: 50 + price = 2 * 30.
    [Fact]
    public void A_sustaining_block_stays_flat_and_its_price_carries_into_stage_two()
    {
        var cleared = new Cleared(Backup + """
            loads: [{mw: [100, 40]}]
            blocks: {orders: [{name: base, type: sustaining, mw: 60, price: 30}]}
            """);

        Near([40, 40], cleared.Order("base").Delivered.Mw);
        Near([50, 10], cleared.Prices());
        Assert.Equal(OrderStatus.PartlyAccepted, cleared.Order("base").Status);
        Assert.Equal(0, cleared.Metric("make_whole"));
    }

    // The block saves 40 * 100 for 60 * 30 - 20 * 10, but then the price is 10.
    [Fact]
    public void A_block_accepted_out_of_the_money_is_made_whole_by_the_load()
    {
        var cleared = new Cleared("""
            generators: [{max_mw: 60, marginal_cost: 10}, {max_mw: 100, marginal_cost: 100}]
            loads: [{name: Town, mw: 100}]
            blocks: {orders: [{name: big, type: flux, mw: 60, price: 30}]}
            """);

        Near([10], cleared.Prices());
        Assert.Equal(60 * (30 - 10), cleared.Order("big").MakeWhole, 1e-6);
        Assert.Equal(60 * 30, cleared.Settled.Ledger.Balance(Account.Seller("big")), 1e-6);
        Assert.Equal(-2200, cleared.Settled.Ledger.Balance(Account.Buyer("Town")), 1e-6);
        Assert.Equal(22, cleared.Metric("mean_price"), 1e-6);
    }

    [Theory]
    [InlineData(20, 10)] // The child gains 300, and carries a parent that loses 100.
    [InlineData(45, 0)] // It gains 50, and cannot.
    public void A_child_is_accepted_only_with_its_parent(double childPrice, double acceptedMw)
    {
        var cleared = new Cleared(Backup + $$"""
            loads: [{mw: 100}]
            blocks:
              orders:
                - {name: start, type: flux, mw: 10, price: 60}
                - {name: run, type: flux, mw: 10, price: {{childPrice}}, parent: start}
            """);

        Near([acceptedMw], cleared.Order("start").Delivered.Mw);
        Near([acceptedMw], cleared.Order("run").Delivered.Mw);
    }

    [Fact]
    public void A_movable_buy_block_starts_where_it_costs_least_even_across_midnight()
    {
        var cleared = new Cleared("""
            period_minutes: 720
            generators: [{max_mw: 50, marginal_cost: 10}, {max_mw: 100, marginal_cost: 50}]
            loads: [{mw: [60, 20, 30, 60]}]
            blocks: {orders: [{name: kiln, type: flux, side: buy, mw: [20, 10], price: 40, max_delay: 2}]}
            """);

        Assert.Equal(1, cleared.Order("kiln").Delivered.First);
        Near([50, 40, 40, 50], cleared.Dispatch(0));
        Assert.Equal(-12 * 30 * 10, cleared.Settled.Ledger.Balance(Account.Buyer("kiln")), 1e-6);
    }

    [Fact]
    public void A_unit_s_orders_together_stay_within_its_capacity()
    {
        var cleared = new Cleared("""
            generators: [{name: Hydro, max_mw: 50, marginal_cost: 5}, {max_mw: 200, marginal_cost: 50}]
            loads: [{mw: 100}]
            blocks:
              orders:
                - {unit: Hydro, type: flux, mw: 40, price: 5}
                - {unit: Hydro, type: adjustment, mw: 40, price: 20}
            """);

        Near([40], cleared.Order("Hydro").Delivered.Mw);
        Near([10], cleared.Order("Hydro-2").Delivered.Mw);
    }

    // The line takes 50 of the block's 80 MW. Its bus falls to the floor, and the seller still gets its price.
    [Fact]
    public void What_the_network_cannot_carry_is_curtailed_and_reported()
    {
        var cleared = new Cleared("""
            lines: [{from: 1, to: 2, x: 0.1, limit_mw: 50}]
            generators: [{bus: 2, max_mw: 200, marginal_cost: 50}]
            loads: [{bus: 2, mw: 100}]
            blocks: {price_floor: -20, orders: [{name: wind, bus: 1, type: flux, mw: 80, price: 10}]}
            """);

        Near([80], cleared.Order("wind").Awarded.Mw);
        Near([50], cleared.Order("wind").Delivered.Mw);
        Near([-20, 50], cleared.Outcome.Periods[0].Prices);
        Assert.Equal(30, cleared.Metric("curtailed_mwh"), 1e-6);
        Assert.Equal(50 * 10, cleared.Settled.Ledger.Balance(Account.Seller("wind")), 1e-6);
        Assert.Equal(50 * 70, cleared.Metric("operator_surplus"), 1e-6);
    }

    [Fact]
    public void A_book_of_traders_alone_clears_where_supply_meets_demand()
    {
        var cleared = new Cleared("""
            blocks:
              orders:
                - {type: adjustment, mw: 30, price: 10}
                - {type: adjustment, mw: 60, price: 20}
                - {type: adjustment, mw: 20, price: 20}
                - {type: flux, side: buy, mw: 70, price: 45}
            """);

        Near([30, 30, 10, 70], cleared.Settled.Orders.Select(result => result.Delivered.Mw[0]));
        Near([20], cleared.Prices());
        Assert.Equal((70 * 45) - 1100, cleared.Metric("welfare"), 1e-6);
    }

    [Theory]
    [InlineData("[100, 40]", "period 1 cannot be cleared: a shortage of 40 MW")]
    [InlineData("[60, 40]", "no choice of blocks")]
    public void A_load_that_no_orders_can_meet_is_explained(string load, string cause)
    {
        var yaml = $"loads: [{{mw: {load}}}]\nblocks: {{orders: [{{type: flux, mw: 60, price: 10}}]}}";

        Assert.Contains(cause, Assert.Throws<SolveException>(() => new Cleared(yaml)).Message);
    }

    [Fact]
    public void Without_orders_the_cost_of_a_commitment_is_that_found_by_most()
    {
        var file = new FilePath(SharedData.Reference("commitment/two-peak.yaml"), default);
        var reference = JsonNode.Parse(File.ReadAllText(SharedData.Reference("commitment/two-peak.json")));

        var cleared = new BlocksMarket().Clear(CaseReader.Read(file, new Inputs()), new Inputs());

        Assert.Equal((double)reference["cost"], cleared.Cost, 1e-4);
    }

    [Fact]
    public void Without_orders_a_case_clears_as_in_the_spot_market()
    {
        var system = CaseReader.Parse("base: thirty-bus");
        var spot = Markets.Spot.SpotClearing.Clear(system);

        var blocks = new BlocksMarket().Clear(system, new Inputs());

        Near(spot.Periods[0].Prices, blocks.Periods[0].Prices);
        Near(spot.Periods[0].DispatchMw, blocks.Periods[0].DispatchMw);
    }

    // The second day's block is too large for the load. On the third day the unit can rise by only 12 MW.
    [Fact]
    public void A_unit_that_sells_blocks_starts_and_stops_at_once_but_ramps_while_on()
    {
        var cleared = new Cleared("""
            period_minutes: 720
            generators:
              - {name: Base, min_mw: 50, max_mw: 100, marginal_cost: 5, initial_mw: 80,
                 ramp_up_mw_per_hour: 1, ramp_down_mw_per_hour: 1}
              - {max_mw: 200, marginal_cost: 50}
            loads: [{mw: [100, 100, 100, 40, 100, 100]}]
            blocks:
              orders:
                - {unit: Base, type: flux, mw: [80, 80], price: 5}
                - {unit: Base, type: flux, mw: [80, 80], price: 5, first_period: 3}
                - {unit: Base, type: flux, mw: [70, 100], price: 5, first_period: 5}
            """);

        Near([80, 80, 0, 0, 70, 82], cleared.Dispatch(0));
    }

    // The peaker must start in the last period of day 1, and then owes two more periods at its minimum.
    [Fact]
    public void Minimum_times_and_ramps_carry_over_midnight()
    {
        var cleared = new Cleared("""
            period_minutes: 480
            generators:
              - {max_mw: 100, marginal_cost: 10}
              - {min_mw: 10, max_mw: 50, marginal_cost: 40, startup_cost: 100, min_up_hours: 24,
                 ramp_down_mw_per_hour: 2.5}
            loads: [{mw: [50, 50, 140, 50, 50, 50]}]
            """);

        Near([0, 0, 40, 20, 10, 0], cleared.Dispatch(1));
        Assert.Equal((8 * ((320 * 10) + (70 * 40))) + 100, cleared.Metric("production_cost"), 1e-6);
    }
}
