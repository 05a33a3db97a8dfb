namespace BidLab.Tests.Import;

/// <summary>
/// A town takes 600 MW in each of two snapshots. Gas, at 80, makes up for whatever coal, at 20, does not.
/// </summary>
public sealed class PypsaAttributeTests : IDisposable
{
    private const string Years = ",period,timestep,objective\n0,2020,2025-01-15 00:00,1\n1,2030,2025-01-15 00:00,1";

    private readonly Scenario _scenario = Scenario.Copy("pypsa-first-ramp");

    public void Dispose() => _scenario.Dispose();

    [Theory]
    [InlineData("sign", "0.5", (1000 * 20) + (100 * 80) + (1000 * 20) + (100 * 80))]
    [InlineData("p_set", "100", 2 * ((100 * 20) + (500 * 80)))]
    [InlineData("p_max_pu,p_init,ramp_limit_down", "0.5,900,0.5", 2 * ((500 * 20) + (100 * 80)))]
    [InlineData("up_time_before,ramp_limit_up", "0,0.2", (600 * 80) + (200 * 20) + (400 * 80))]
    [InlineData("p_nom_extendable,p_nom_max", "True,500", 2 * ((500 * 20) + (100 * 80)))]
    [InlineData("committable,start_up_cost", "True,999", 1200 * 20)]
    [InlineData("committable,start_up_cost,p_init,ramp_limit_up", "True,999,0,0.3", (900 * 20) + (300 * 80))]
    [InlineData("committable,start_up_cost,up_time_before,ramp_limit_up", "True,999,0,0.1", 999 + (1200 * 20))]
    [InlineData("committable,up_time_before,ramp_limit_start_up", "True,0,0.1", (700 * 20) + (500 * 80))]
    [InlineData("committable,up_time_before,down_time_before,min_down_time", "True,0,1,2", (600 * 80) + (600 * 20))]
    [InlineData("committable,down_time_before,min_down_time", "True,1,2", 1200 * 80)]
    [InlineData("committable,p_min_pu,p_max_pu", "True,0.5,0.4", 1200 * 80)]
    [InlineData("committable,p_min_pu,p_init,ramp_limit_down", "True,0.7,1000,0.1", 1200 * 80)]
    public void Coal_runs_as_its_attributes_say(string columns, string values, double cost)
    {
        WriteCoal(columns, values);

        Assert.Equal(cost, _scenario.Cost(), tolerance: 1e-5);
    }

    [Fact]
    public void A_unit_comes_down_to_its_shut_down_ramp_before_it_stops()
    {
        WriteCoal("committable,p_min_pu,ramp_limit_shut_down", "True,0.2,0.3");
        _scenario.Write("loads-p_set.csv", ",town", "0,600", "1,100");

        Assert.Equal((300 * 20) + (400 * 80), _scenario.Cost(), tolerance: 1e-6);
    }

    [Theory]
    [InlineData("p_min_pu", "0.1", "0.3", (400 * 80) + (800 * 20))]
    [InlineData("p_set", "", "250", (250 * 80) + (950 * 20))]
    public void Gas_runs_when_a_series_forces_it_to(string attribute, string first, string second, double cost)
    {
        WriteCoal("carrier", "coal");
        _scenario.Write($"generators-{attribute}.csv", ",gas", $"0,{first}", $"1,{second}");

        Assert.Equal(cost, _scenario.Cost(), tolerance: 1e-6);
    }

    [Fact]
    public void A_set_point_of_an_early_version_is_for_the_power_flow_alone()
    {
        WriteCoal("p_set", "100");
        _scenario.Write("network.csv", "name,pypsa_version", "old,0.35.1");

        Assert.Equal(1200 * 20, _scenario.Cost(), tolerance: 1e-6);
    }

    [Theory]
    [InlineData("30", (400 * 10) + (200 * 30))]
    [InlineData("90", (400 * 10) + (200 * 80))]
    public void A_breakpoint_prices_the_stretch_that_ends_at_it(string last, double hourlyCost)
    {
        WriteCurve(last);

        Assert.Equal(2 * hourlyCost, _scenario.Cost(), tolerance: 1e-6);
        Assert.Equal((hourlyCost - 4000) / 200, _scenario.ExperimentPrice(), tolerance: 1e-6);
    }

    [Fact]
    public void A_piecewise_cost_that_falls_is_refused()
    {
        WriteCurve("5");

        Assert.Equal(2, _scenario.Import());
        Assert.Contains("generators.csv:2: generator coal has a non-convex cost", _scenario.Errors);
    }

    [Theory]
    [InlineData("build_year", "2030", (600 * 80) + (600 * 20))]
    [InlineData("build_year,lifetime", "2000,30", (600 * 20) + (600 * 80))]
    [InlineData("build_year,lifetime", "2000,20", 1200 * 80)]
    public void A_unit_runs_only_in_the_investment_periods_of_its_life(string columns, string values, double cost)
    {
        WriteCoal(columns, values);
        _scenario.Write("snapshots.csv", Years);

        Assert.Equal(cost, _scenario.Cost(), tolerance: 1e-6);
    }

    [Fact]
    public void Weighted_investment_periods_are_imported_one_at_a_time()
    {
        WriteCoal("build_year", "2030");
        _scenario.Write("snapshots.csv", Years);
        _scenario.Write("investment_periods.csv", "period,objective,years", "2020,10,10", "2030,8,10");

        Assert.Equal(2, _scenario.Import());
        Assert.Contains("--investment-period 2020", _scenario.Errors);
        Assert.Equal(600 * 20, _scenario.Cost("--investment-period", "2030"), tolerance: 1e-6);
    }

    [Fact]
    public void A_snapshot_lasts_as_long_as_its_weight()
    {
        _scenario.Write("snapshots.csv", ",snapshot,objective", "0,2025-01-15 00:00,3", "1,2025-01-15 01:00,3");

        Assert.Equal(3 * 1200 * 20, _scenario.Cost(), tolerance: 1e-6);
    }

    [Theory]
    [InlineData(1, 5)]
    [InlineData(4380, 4380)]
    public void Weights_that_no_period_can_stand_for_are_refused(int first, int second)
    {
        _scenario.Write("snapshots.csv", ",snapshot,objective", $"0,a,{first}", $"1,b,{second}");

        Assert.Equal(2, _scenario.Import());
        Assert.Contains("column 'objective'", _scenario.Errors);
    }

    // Full, the store's 100 MWh have taken 200 from coal, and give 100 in place of gas.
    [Theory]
    [InlineData(1, ((400 + 600) * 20) + (100 * 80))]
    [InlineData(2, ((300 + 600) * 20) + (150 * 80))]
    public void A_store_moves_what_its_two_efficiencies_and_its_weight_allow(int weight, double cost)
    {
        WriteCoal("p_max_pu", "0.6");
        _scenario.Write("snapshots.csv", ",snapshot,objective,stores", $"0,a,1,{weight}", $"1,b,1,{weight}");
        _scenario.Write("loads-p_set.csv", ",town", "0,200", "1,800");
        _scenario.Write("storage_units.csv", "name,bus,p_nom,max_hours,efficiency_store", "coal,b,400,0.25,0.5");

        Assert.Equal(cost, _scenario.Cost(), tolerance: 1e-6);
        Assert.Equal(((200 * 20) + (800 * 80)) / 1000.0, _scenario.ExperimentPrice(), tolerance: 1e-6);
    }

    [Fact]
    public void Sizes_may_be_infinite_or_just_short_and_a_solved_network_may_have_built_nothing()
    {
        _scenario.Write("network.csv", "name,_objective", "solved,1");
        _scenario.Write(
            "generators.csv",
            "name,bus,p_nom,p_nom_extendable,p_nom_max,marginal_cost",
            "coal,b,1000,True,inf,20",
            "gas,b,inf,False,inf,80");
        Assert.Equal(1200 * 80, _scenario.Cost(), tolerance: 1e-6);

        using var other = Scenario.Copy("pypsa-solver-noise");
        other.Write("generators.csv", "name,bus,p_nom_extendable,p_nom_opt,marginal_cost", "coal,b,True,599.99998,20");
        Assert.Equal(1200 * 20, other.Cost(), tolerance: 1e-6);
    }

    [Theory]
    [InlineData("0", "regret-matching")]
    [InlineData("0.01", "maddpg")]
    public void Learners_with_flat_costs_get_an_algorithm_that_can_mix(string quadratic, string algorithm)
    {
        WriteCoal("marginal_cost_quadratic", quadratic);

        Assert.Equal(0, _scenario.Import());
        Assert.Equal($"  algorithm: \"{algorithm}\"", File.ReadLines(_scenario.Output("learning.yaml")).Last());
    }

    [Fact]
    public void Names_are_never_read_as_units_or_totals()
    {
        WriteCoal("carrier", "coal");
        _scenario.Write("buses.csv", "name", "1");
        _scenario.Write("generators.csv", "name,bus,p_nom,marginal_cost", "coal,1,1000,20");
        _scenario.Write("loads.csv", "name,bus,p_set", "town (kW),1,", "Total,1,100");
        _scenario.Write("loads-p_set.csv", ",town (kW)", "0,600", "1,300");

        Assert.Equal(1100 * 20, _scenario.Cost(), tolerance: 1e-6);
    }

    private void WriteCoal(string columns, string values) => _scenario.Write(
        "generators.csv", $"name,bus,p_nom,marginal_cost,{columns}", $"coal,b,1000,20,{values}", "gas,b,1000,80");

    private void WriteCurve(string last)
    {
        WriteCoal("carrier", "coal");
        _scenario.Write(
            "generators-marginal_cost-pw.csv",
            "name,coal,coal",
            "attribute,p_pu,marginal_cost",
            "breakpoint,,",
            "0,0.0,0.0",
            "1,0.4,10.0",
            $"2,1.0,{last}");
    }
}
