using BidLab.Environments;
using BidLab.Environments.Blocks;
using BidLab.Environments.Commitment;
using BidLab.Environments.Feeder;
using BidLab.Environments.Reserve;
using BidLab.Environments.Rolling;
using BidLab.Environments.Spot;
using BidLab.Markets.Cases;
using BidLab.Markets.Cases.Reading;
using BidLab.Markets.Constraints;
using BidLab.Markets.Files;
using BidLab.Markets.Grid;
using BidLab.Markets.Spot;
using BidLab.Tests.Games;
using static BidLab.Tests.Games.Studies;

namespace BidLab.Tests.Clearing;

public class PriceCeilingTests
{
    // Line 1-2 carries a third of what goes to bus 3, and two thirds of what goes to bus 2. So bus 3 gets 60 MW, bus 2
    // nothing, and a MW served at bus 2 would shed two at bus 3: its multiplier is 2 * 1000 - 20.
    private const string Triangle = """
        lines: [{from: 1, to: 2, x: 0.1, limit_mw: 20}, {from: 2, to: 3, x: 0.1}, {from: 1, to: 3, x: 0.1}]
        """;

    private const string Lever = $$"""
        {{Triangle}}
        value_of_lost_load: 1000
        generators: [{name: G, bus: 1, marginal_cost: 20, max_mw: 500}]
        """;

    [Theory]
    [InlineData("[{bus: 2, mw: 5}, {bus: 3, mw: 100}]")]
    [InlineData("[{bus: 3, mw: 100}]")]
    public void Where_one_more_MWh_would_be_shed_the_price_is_the_value_of_lost_load(string loads)
    {
        var system = CaseReader.Parse($"{Lever}\nloads: {loads}");
        using var general = new SpotModel(system, new DcNetwork(system));

        AssertNear([20, 1000, 1000], general.TryClear()[0].Prices);
        Assert.All<Market>(
            [new SpotMarket(), new CommitmentMarket(), new RollingMarket(), new BlocksMarket()],
            market => AssertNear([20, 1000, 1000], market.Clear(system, new Inputs()).Periods[0].Prices));
    }

    // A MW served in the first hour comes from A, which then has to stay as high in the second, and displaces there a
    // unit that costs nothing: 600 + 600.
    [Fact]
    public void A_ramp_cannot_lift_a_price_past_it_either()
    {
        var system = CaseReader.Parse("""
            value_of_lost_load: 1000
            generators:
              - {name: A, marginal_cost: 600, max_mw: 100, ramp_down_mw_per_hour: 10}
              - {name: Wind, marginal_cost: 0, max_mw: 100, availability: [0, 1]}
            loads: [{mw: [5, 50]}, {max_price: 5000, price_slope: 100}]
            """);

        var first = SpotClearing.Clear(system).Periods[0];

        AssertNear([0, 38], first.LoadMw);
        AssertNear([1000], first.Prices);
    }

    [Fact]
    public void It_does_not_bind_a_case_with_no_load_to_shed()
    {
        var system = CaseReader.Parse("""
            value_of_lost_load: 1000
            generators: [{marginal_cost: 20, max_mw: 10}]
            loads: [{max_price: 3000, price_slope: 100}]
            """);

        AssertNear([2000], SpotClearing.Clear(system).Periods[0].Prices);
    }

    // With no load at bus 2, its multiplier of 2 * price at bus 3 - 20 passes 1000 while nothing else changes.
    [Fact]
    public void The_kernel_reports_a_new_regime_when_a_price_meets_it()
    {
        var system = CaseReader.Parse($$"""
            {{Triangle}}
            value_of_lost_load: 1000
            generators: [{bus: 1, marginal_cost: 20, max_mw: 500}, {bus: 3, marginal_cost: 100, max_mw: 500}]
            loads: [{bus: 3, mw: 100}]
            """);
        SupplyCurve[] offers = [.. system.Generators.Select(unit => unit.Cost.Copy())];
        var kernel = new SpotKernel(system, new DcNetwork(system), offers);
        long RegimeAt(double offer)
        {
            offers[1].Intercepts[0] = offer;
            kernel.Clear(0, Demand.AsInCase);
            return kernel.Regime();
        }

        Assert.Equal(RegimeAt(100), RegimeAt(500));
        Assert.NotEqual(RegimeAt(500), RegimeAt(520));
    }

    // Each MW from Dear lets two more reach bus 3, so it runs although it costs more than lost load.
    [Theory]
    [InlineData("nodal")]
    [InlineData("bargaining")]
    public void A_unit_that_is_called_on_above_it_is_paid_its_offer(string rule)
    {
        using var game = Game($$"""
            case:
              {{Triangle}}
              value_of_lost_load: 1000
              generators:
                - {name: G, bus: 1, marginal_cost: 20, max_mw: 500}
                - {name: Dear, bus: 2, marginal_cost: 1500, max_mw: 10}
              loads: [{bus: 3, mw: 100}]
            offers: {players: [Dear]}
            settlement: {rule: {{rule}}}
            """);

        var held = game.Hold([1]);

        Assert.Equal(80, held.Metric("served_mwh").Value, 1e-6);
        AssertNear([0], held.Profits());
    }

    // Slow is held by its ramp, so its own price is its offer whatever the price at its bus.
    [Fact]
    public void A_temporal_price_is_not_lowered_by_what_is_cut_from_the_nodal_one()
    {
        var system = CaseReader.Parse($$"""
            {{Triangle}}
            value_of_lost_load: 1000
            generators:
              - {name: G, bus: 1, marginal_cost: 20, max_mw: 500}
              - {name: Slow, bus: 2, marginal_cost: 50, max_mw: 100, initial_mw: 0, ramp_up_mw_per_hour: 10}
            loads: [{bus: 3, mw: 100}]
            """);

        var period = new RollingMarket().Clear(system, new Inputs()).Periods[0];

        AssertNear([20, 1000, 1000], period.Prices);
        AssertNear([20, 50], period.Extras.Single(extra => extra.Name == "temporal_price").Values.Select(v => v.Value));
    }

    // In nine cases of ten the load doubles, and the multiplier at bus 2 is 1980; otherwise it is 20.
    [Fact]
    public void A_reserve_scenario_that_sheds_does_not_lift_a_price_past_it()
    {
        var system = CaseReader.Parse($$"""
            {{Lever}}
            loads: [{bus: 2, mw: 2}, {bus: 3, mw: 50}]
            reserve: {reserve_cost_share: 0, scenarios: [{probability: 0.9, load_change: 1}]}
            """);

        AssertNear([20, 1000, 902], new ReserveMarket().Clear(system, new Inputs()).Periods[0].Prices);
    }

    [Fact]
    public void Losses_do_not_lift_a_feeders_prices_past_it()
    {
        var system = CaseReader.Parse(
            "{base: baran-wu-day, value_of_lost_load: 5000, feeder: {import_limit_kw: 2200}}");

        var periods = new FeederMarket().Clear(system, new Inputs()).Periods;

        Assert.Contains(periods, period => period.ShedMw > 0);
        Assert.Equal(5000, periods.Max(period => period.Prices.Max()), 1e-6);
    }
}
