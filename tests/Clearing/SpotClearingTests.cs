using BidLab.Environments.Spot;
using BidLab.Markets;
using BidLab.Markets.Cases.Reading;
using BidLab.Markets.Files;
using BidLab.Markets.Grid;
using BidLab.Markets.Metrics;
using BidLab.Markets.Spot;
using static BidLab.Tests.Games.Studies;

namespace BidLab.Tests.Clearing;

/// <summary>Cases worked by hand, each cleared by the kernel and by the general solver.</summary>
public class SpotClearingTests
{
    [Theory]
    [InlineData(100, 100, 100, 50, 50, 50)]
    [InlineData(50, 100, 150, 25, 50, 75)]
    [InlineData(150, 50, 100, 75, 25, 50)]
    [InlineData(100, 150, 50, 50, 75, 25)]
    public void Tied_offers_share_by_size_in_any_order(
        int a, int b, int c, double first, double second, double third) => Check(
        $$"""
        generators:
          - {marginal_cost: 20, max_mw: {{a}}}
          - {marginal_cost: 20, max_mw: {{b}}}
          - {marginal_cost: 20, max_mw: {{c}}}
        loads: [{mw: 150}]
        """,
        prices: [20],
        dispatch: [first, second, third]);

    [Fact]
    public void Tied_offers_share_as_far_as_a_line_lets_them() => Check(
        """
        lines: [{from: 1, to: 2, x: 0.1, limit_mw: 30}]
        generators: [{bus: 1, marginal_cost: 20, max_mw: 100}, {bus: 2, marginal_cost: 20, max_mw: 100}]
        loads: [{bus: 2, mw: 100}]
        """,
        prices: [20, 20],
        dispatch: [30, 70]);

    [Theory]
    [InlineData("100", 20)]
    [InlineData("100.000000000001", 20)]
    [InlineData("100.001", 1000)]
    [InlineData("150", 1000)]
    [InlineData("0", 20)]
    public void A_load_on_the_edge_of_a_step_pays_the_lower_price(string load, double price) => Check(
        $$"""
        generators: [{marginal_cost: 20, max_mw: 100}, {marginal_cost: 1000, max_mw: 50}]
        loads: [{mw: {{load}}}]
        """,
        prices: [price]);

    [Fact]
    public void A_full_line_parts_the_prices() => Check(
        """
        lines: [{from: 1, to: 2, x: 0.1, limit_mw: 50}]
        generators: [{bus: 1, marginal_cost: 10, max_mw: 200}, {bus: 2, marginal_cost: 30, max_mw: 200}]
        loads: [{bus: 2, mw: 100}]
        """,
        prices: [10, 30],
        dispatch: [50, 50],
        flows: [50]);

    [Fact]
    public void A_line_just_as_large_as_its_unit_earns_no_rent() => Check(
        """
        lines: [{from: 1, to: 2, x: 0.1, limit_mw: 50}]
        generators: [{bus: 1, marginal_cost: 10, max_mw: 50}, {bus: 2, marginal_cost: 30, max_mw: 200}]
        loads: [{bus: 2, mw: 100}]
        """,
        prices: [30, 30]);

    [Fact]
    public void A_phase_shifter_pushes_flow_to_the_parallel_line() => Check(
        """
        lines: [{from: 1, to: 2, x: 0.1, shift_degrees: 2.864788975654116}, {from: 1, to: 2, x: 0.1}]
        generators: [{bus: 1, marginal_cost: 10, max_mw: 200}]
        loads: [{bus: 2, mw: 100}]
        """,
        prices: [10, 10],
        flows: [25, 75]);

    [Fact]
    public void Islands_get_their_own_prices() => Check(
        """
        lines: [{from: 1, to: 2, x: 0.1}, {from: 2, to: 3, x: 0.1, in_service: false}, {from: 3, to: 4, x: 0.1}]
        generators: [{bus: 1, marginal_cost: 10, max_mw: 200}, {bus: 4, marginal_cost: 30, max_mw: 200}]
        loads: [{bus: 2, mw: 40}, {bus: 3, mw: 60}]
        """,
        prices: [10, 10, 30, 30],
        dispatch: [40, 60],
        flows: [40, 0, -60]);

    [Fact]
    public void A_switched_off_spur_changes_nothing()
    {
        var plain = SpotClearing.Clear(CaseReader.Parse("base: three-bus")).Periods[0];

        Check(
            "{base: three-bus, lines: [{from: 3, to: 4, x: 0.1, limit_mw: 1, in_service: false}]}",
            prices: [.. plain.Prices, 0],
            dispatch: plain.DispatchMw,
            flows: [.. plain.FlowsMw, 0]);
    }

    [Fact]
    public void An_offer_at_the_value_of_lost_load_is_taken_before_load_is_shed() => Check(
        """
        value_of_lost_load: 100
        generators: [{marginal_cost: 20, max_mw: 50}, {marginal_cost: 100, max_mw: 50}]
        loads: [{mw: 70}]
        """,
        prices: [100],
        dispatch: [50, 20]);

    [Fact]
    public void A_shortage_is_shed_at_the_value_of_lost_load()
    {
        var cleared = SpotClearing.Clear(CaseReader.Parse(
            "{value_of_lost_load: 900, generators: [{marginal_cost: 20, max_mw: 50}], loads: [{mw: 25}, {mw: 75}]}"));

        var period = cleared.Periods[0];
        AssertNear([900, 50, 12.5, 37.5], [period.Prices[0], period.ShedMw, .. period.LoadMw]);
    }

    [Fact]
    public void Ramps_make_periods_clear_together()
    {
        var cleared = SpotClearing.Clear(CaseReader.Parse(
            """
            generators:
              - {marginal_cost: 20, max_mw: 200, initial_mw: 50, ramp_up_mw_per_hour: 10, ramp_down_mw_per_hour: 10}
              - {marginal_cost: 50, max_mw: 200}
            loads: [{mw: [50, 100]}]
            """));

        AssertNear([-10, 50], cleared.Periods.Select(period => period.Prices[0]));
        Assert.Equal((110 * 20) + (40 * 50), cleared.Cost, 1e-6);
    }

    [Fact]
    public void Storage_moves_energy_to_the_dear_hour_and_ends_as_it_began()
    {
        // Charging 10 MW keeps 9 MWh, which gives back 8.1.
        var system = CaseReader.Parse(
            """
            generators: [{marginal_cost: 10, max_mw: 100}, {marginal_cost: 50, max_mw: 100}]
            loads: [{mw: [50, 150]}]
            storage: [{name: S, power_mw: 10, capacity_mwh: 40, efficiency: 0.9}]
            """);

        var cleared = new SpotMarket().Clear(system, new Inputs());

        AssertNear([-10, 8.1], cleared.Periods.Select(period => period.Extras[0].Values[0].Value));
        Assert.Equal((160 * 10) + (41.9 * 50), cleared.Cost, 1e-6);
    }

    [Theory]
    [InlineData("lines: [{from: 1, to: 7, x: 0.1}]", "mw: [50, 130]", 0, "period 2", "shortage of 30 MW at bus 7")]
    [InlineData(
        "lines: [{from: 1, to: 7, x: 0.1, limit_mw: 40}]", "mw: 50", 0, "line 1-7", "shortage of 10 MW at bus 7")]
    [InlineData("lines: [{from: 1, to: 7, x: 0.1, in_service: false}]", "mw: 50", 0, "period 1", "50 MW at bus 7")]
    [InlineData("lines: [{from: 1, to: 7, x: 0.1}]", "mw: 20", 45, "Coal", "surplus of 25 MW")]
    public void What_cannot_be_cleared_is_named(string lines, string load, int minMw, string culprit, string cause)
    {
        var system = CaseReader.Parse(
            $$"""
            {{lines}}
            generators: [{name: Coal, bus: 1, marginal_cost: 9, min_mw: {{minMw}}, max_mw: 100}]
            loads: [{bus: 7, {{load}}}]
            """);

        var error = Assert.Throws<SolveException>(() => SpotClearing.Clear(system));

        Assert.Contains(culprit, error.Message);
        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public void A_ramp_that_cannot_follow_the_load_is_named()
    {
        var system = CaseReader.Parse(
            """
            generators: [{name: Slow, marginal_cost: 9, max_mw: 100, ramp_up_mw_per_hour: 10}]
            loads: [{mw: [20, 30, 60, 60]}]
            """);

        var error = Assert.Throws<SolveException>(() => SpotClearing.Clear(system));

        Assert.Contains("period 3", error.Message);
        Assert.Contains("Slow", error.Message);
    }

    private static void Check(string yaml, double[] prices, double[] dispatch = null, double[] flows = null)
    {
        var system = CaseReader.Parse(yaml);
        using var general = new SpotModel(system, new DcNetwork(system));
        foreach (PeriodResult cleared in new[] { SpotClearing.Clear(system).Periods[0], general.TryClear()[0] })
        {
            AssertNear(prices, cleared.Prices);
            AssertNear(dispatch ?? [], dispatch is null ? [] : cleared.DispatchMw);
            AssertNear(flows ?? [], flows is null ? [] : cleared.FlowsMw);
        }
    }
}
