using BidLab.Markets;
using BidLab.Markets.Grid;
using BidLab.Markets.Rolling;
using static BidLab.Tests.Rolling.Days;

namespace BidLab.Tests.Rolling;

public class RollingDispatchTests
{
    private const string Shedding = "value_of_lost_load: 1000\n";

    // One more MWh now costs 20, and lets A replace one of B's next hour, which saves 30.
    [Fact]
    public void A_unit_that_must_rise_in_time_makes_the_price_negative()
    {
        var day = Clear(TwoUnits("[50, 100]"), lookAhead: 2);

        Assert.Equal([-10, 50], Prices(day.DayAhead));
        Assert.Equal([-10, 50], Prices(day.Dispatched));
        Assert.Equal([50, 60], Outputs(day.Dispatched, 0));
        Assert.Equal([0, 30], Rounded(day.DayAhead.Select(schedule => schedule.RampMultipliers[0])));
        Assert.Equal([30, 30], Rounded(day.DayAhead.Select(schedule => schedule.CrossTimeValue)));
        Assert.Equal([20, 0, -30], Parts(day, 0, bus: 0));
        Assert.Equal([50, 0, 0], Parts(day, 1, bus: 0));
    }

    [Fact]
    public void Behind_a_full_line_a_price_has_all_three_parts()
    {
        var day = Clear(
            """
            lines: [{from: 1, to: 2, x: 0.1, limit_mw: 10}]
            generators:
              - {name: A, bus: 1, marginal_cost: 20, max_mw: 100, initial_mw: 50, ramp_up_mw_per_hour: 10}
              - {name: B, bus: 1, marginal_cost: 50, max_mw: 100}
              - {name: C, bus: 2, marginal_cost: 80, max_mw: 100}
            loads: [{bus: 1, mw: [40, 90]}, {bus: 2, mw: 30}]
            """,
            lookAhead: 2);

        Assert.Equal([20, 0, -30], Parts(day, 0, bus: 0));
        Assert.Equal([20, 90, -30], Parts(day, 0, bus: 1));
    }

    [Theory]
    [InlineData(60, 60, 70)]
    [InlineData(30, 55, 60)]
    [InlineData(6, 51, 52)]
    public void Ramps_scale_with_the_interval_and_carry_from_round_to_round(int minutes, double first, double second)
    {
        var day = Clear(TwoUnits("[100, 100]") + $"period_minutes: {minutes}", lookAhead: 1);

        Assert.Equal([first, second], Outputs(day.Dispatched, 0));
    }

    [Fact]
    public void A_myopic_round_sheds_load_that_looking_ahead_would_have_served()
    {
        const string Peak = Shedding + """
            generators:
              - {marginal_cost: 20, max_mw: 100}
              - {marginal_cost: 50, max_mw: 100, initial_mw: 0, ramp_up_mw_per_hour: 30}
            loads: [{mw: [80, 150]}]
            """;

        var (myopic, ahead) = (Clear(Peak, lookAhead: 1), Clear(Peak, lookAhead: 2));

        Assert.Equal(20, myopic.ShedMwh, 1e-6);
        Assert.Equal([20, 1000], Prices(myopic.Dispatched));
        Assert.Equal([50, 0, 950], Parts(myopic, 1, bus: 0));
        Assert.Equal(0, ahead.ShedMwh, 1e-6);
        Assert.Equal([20, 50], Outputs(ahead.Dispatched, 1));
    }

    [Fact]
    public void A_myopic_round_spills_what_cannot_be_backed_down()
    {
        var day = Clear(TwoUnits("[60, 45]") + Shedding, lookAhead: 1);

        Assert.Equal(5, day.SpilledMwh, 1e-6);
        Assert.Equal(-1000, Prices(day.Dispatched)[1]);
    }

    [Fact]
    public void Falling_as_fast_as_possible_does_not_bring_the_price_of_spilling()
    {
        var day = Clear(TwoUnits("[60, 45]") + Shedding, lookAhead: 2);

        Assert.Equal([55, 45], Outputs(day.Dispatched, 0));
        Assert.Equal([50, 20], Prices(day.Dispatched));
    }

    [Fact]
    public void Without_a_value_of_lost_load_a_round_that_cannot_follow_is_named()
    {
        var error = Assert.Throws<SolveException>(() => Clear(TwoUnits("[60, 45]"), lookAhead: 1));

        Assert.Contains("real-time round for period 2", error.Message);
        Assert.Contains("Set value_of_lost_load", error.Message);
    }

    [Fact]
    public void An_outage_takes_a_unit_down_faster_than_its_ramp_limit()
    {
        var day = Clear(TwoUnits("[60, 60, 60]"), lookAhead: 2, "[{unit: A, actual_mw: [100, 5, 100]}]");

        Assert.Equal([60, 60, 60], Outputs(day.DayAhead, 0));
        Assert.Equal([60, 5, 15], Outputs(day.Dispatched, 0));
    }

    [Theory]
    [InlineData(0, 50, 50)]
    [InlineData(0.5, 54, 52)]
    [InlineData(1, 58, 58)]
    public void A_round_expects_a_share_of_the_error_it_sees_to_last(double persistence, double next, double after)
    {
        var day = Clear(TwoUnits("[50, 50, 50]"), 3, $"[{{actual_mw: [58, 51, 49], persistence: {persistence}}}]");

        Assert.Equal([58, next, after], Rounded(day.Rounds[0].Select(schedule => schedule.Cleared.LoadMw[0])));
        Assert.Equal([58, 51, 49], Rounded(day.Dispatched.Select(schedule => schedule.Cleared.LoadMw[0])));
        Assert.Equal([50, 50, 50], Rounded(day.DayAhead.Select(schedule => schedule.Cleared.LoadMw[0])));
    }

    [Fact]
    public void Loads_share_the_error_in_their_total_in_proportion()
    {
        const string TwoLoads = "{generators: [{marginal_cost: 1, max_mw: 99}], loads: [{mw: 10}, {mw: 30}]}";

        var day = Clear(TwoLoads, lookAhead: 1, "[{actual_mw: 60}]");

        Assert.Equal([15, 45], Rounded(day.Rounds[0][0].Cleared.LoadMw));
    }

    [Fact]
    public void Both_markets_look_past_midnight()
    {
        // A ramps 120 MW in a period of twelve hours, and must be low at the start of the third day.
        var day = Clear(
            """
            period_minutes: 720
            generators:
              - {marginal_cost: 20, max_mw: 500, ramp_down_mw_per_hour: 10}
              - {marginal_cost: 50, max_mw: 500}
            loads: [{mw: [300, 300, 300, 300, 100, 100]}]
            """,
            lookAhead: 2);

        Assert.Equal([300, 300, 300, 220, 100, 100], Outputs(day.DayAhead, 0));
        Assert.Equal([300, 300, 300, 220, 100, 100], Outputs(day.Dispatched, 0));
    }

    [Theory]
    [InlineData("[{unit: C, actual_mw: 1}]", "no unit 'C'")]
    [InlineData("[{unit: A}]", "either actual_mw or error")]
    [InlineData("[{unit: A, load: D, actual_mw: 1}]", "may name one unit")]
    [InlineData("[{unit: A, actual_mw: 101}]", "at most 100")]
    [InlineData("[{actual_mw: [1, 2, 3]}]", "has 3 periods")]
    [InlineData("[{error: {deviation: 0.1}, persistence: 0.5}]", "Move it under 'error'")]
    [InlineData("[{error: {deviation: 0.1}}, {load: D, actual_mw: 1}]", "covers this unit or load already")]
    public void A_forecast_that_makes_no_sense_is_refused(string forecasts, string expected) => Assert.Contains(
        expected, Assert.Throws<InputException>(() => Clear(TwoUnits("[50, 60]"), 2, forecasts)).Message);

    private static double[] Parts(RollingOutcome day, int interval, int bus)
    {
        var parts = day.RealTimeParts(new DcNetwork(day.Actual).Islands)[interval][bus];
        return Rounded([parts.Energy, parts.Congestion, parts.Ramp]);
    }
}
