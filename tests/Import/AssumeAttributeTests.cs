namespace BidLab.Tests.Import;

/// <summary>A town takes 400 MW in each of two hours. Base has 300 MW at 20, and Peak 500 MW at 80.</summary>
public sealed class AssumeAttributeTests : IDisposable
{
    private readonly Scenario _scenario = Scenario.Copy("assume-buses-without-lines");

    public void Dispose() => _scenario.Dispose();

    [Theory]
    [InlineData("{market_mechanism: pay_as_clear}", 300)]
    [InlineData("{market_mechanism: pay_as_clear, param_dict: {network_path: .}}", 300)]
    [InlineData("{market_mechanism: complex_clearing}", 300)]
    [InlineData("{market_mechanism: complex_clearing, param_dict: {network_path: .}}", 200)]
    [InlineData("{market_mechanism: complex_clearing, param_dict: {network_path: ., zones_identifier: land}}", 300)]
    [InlineData("{market_mechanism: nodal_clearing, param_dict: {network_path: .}}", 125)]
    [InlineData("{market_mechanism: nodal_clearing, param_dict: {network_path: ., zones_identifier: land}}", 125)]
    public void The_case_has_the_grid_that_the_market_sees(string market, double baseMw)
    {
        // By reactance, the first line takes four fifths of the flow.
        WriteMarket(market);
        _scenario.Write("buses.csv", "name,land", "north,one", "south,one");
        _scenario.Write("lines.csv", "name,bus0,bus1,s_nom,x", "a,north,south,100,1", "b,south,north,100,4");

        Assert.Equal(2 * ((baseMw * 20) + ((400 - baseMw) * 80)), _scenario.Cost(), tolerance: 1e-6);
    }

    [Theory]
    [InlineData("{maximum_bid_volume: 350}", 2 * ((300 * 20) + (50 * 80)), 80)]
    [InlineData("{maximum_bid_price: 60}", 2 * ((300 * 20) + (100 * 60)), 60)]
    [InlineData("{minimum_bid_price: 90}", 800 * 90, 90)]
    public void Bids_are_held_to_the_markets_limits(string market, double cost, double price)
    {
        WriteMarket(market);

        Assert.Equal(cost, _scenario.Cost(), tolerance: 1e-6);
        Assert.Equal(price, _scenario.ExperimentPrice(), tolerance: 1e-6);
    }

    // Linear: 200 MW at each of 100, 75, 50 and 25. Isoelastic: 8 MW at 100, 396 at 800 / 404, and 396 at 1.
    [Theory]
    [InlineData("linear,,4", 300, 75)]
    [InlineData("isoelastic,-1,3", 8, 20)]
    public void Elastic_demand_bids_its_steps(string model, double servedMw, double price)
    {
        _scenario.Write(
            "demand_units.csv",
            "name,bidding_EOM,max_power,price,elasticity_model,elasticity,num_bids",
            $"town,demand_energy_heuristic_elastic,800,100,{model}");

        Assert.Equal(2 * servedMw * 20, _scenario.Cost(), tolerance: 1e-6);
        Assert.Equal(price, _scenario.ExperimentPrice(), tolerance: 1e-6);
    }

    [Theory]
    [InlineData("50", 28_000)]
    [InlineData("", 28_000)]
    [InlineData("90", 28_000 + (200 * 80))]
    public void An_export_is_made_only_if_its_price_covers_it(string price, double cost)
    {
        _scenario.Write("exchange_units.csv", "name,bidding_EOM,price_export", $"border,naive_exchange,{price}");
        _scenario.Write("exchanges_df.csv", "datetime,border_import,border_export", "2025-01-15 00:00,0,-100");

        Assert.Equal(cost, _scenario.Cost(), tolerance: 1e-6);
    }

    [Fact]
    public void A_plant_offers_nothing_while_less_than_its_least_output_is_available()
    {
        WriteBase("min_power", "200");
        _scenario.Write("availability_df.csv", "datetime,Base", "2025-01-15 00:00,0.5", "2025-01-15 01:00,1");

        Assert.Equal((400 * 80) + 14_000, _scenario.Cost(), tolerance: 1e-6);
    }

    [Theory]
    [InlineData("0,0", 3)]
    [InlineData("0,8", 2)]
    [InlineData("1,8", 1)]
    public void A_start_costs_what_one_after_the_shortest_stop_does(string downTimes, double costPerMw)
    {
        WriteBase(
            "hot_start_cost,warm_start_cost,cold_start_cost,downtime_hot_start,downtime_warm_start",
            $"1,2,3,{downTimes}");

        Assert.Equal(28_000 + (300 * costPerMw), _scenario.Cost(), tolerance: 1e-6);
    }

    [Fact]
    public void A_plant_may_start_at_a_least_output_that_is_above_its_ramp()
    {
        WriteBase("min_power,ramp_up,ramp_down", "200,50,50");
        _scenario.Write("demand_df.csv", "datetime,town", "2025-01-15 00:00,100", "2025-01-15 01:00,400");

        Assert.Equal((300 * 80) + (200 * 20), _scenario.Cost(), tolerance: 1e-6);
    }

    [Theory]
    [InlineData("powerplant_energy_naive", 80)]
    [InlineData("powerplant_energy_learning", 20)]
    public void Ramps_limit_the_bids_of_all_but_learners(string strategy, double price)
    {
        _scenario.Write(
            "powerplant_units.csv",
            "name,bidding_EOM,max_power,additional_cost,ramp_up",
            $"Base,{strategy},300,20,50",
            "Peak,naive_eom,500,80,");
        _scenario.Write("demand_df.csv", "datetime,town", "2025-01-15 00:00,0", "2025-01-15 01:00,250");

        // Where units are switched, the ramp holds for either.
        Assert.Equal((50 * 20) + (200 * 80), _scenario.Cost(), tolerance: 1e-6);
        Assert.Equal(price, _scenario.ExperimentPrice(), tolerance: 1e-6);
    }

    [Fact]
    public void A_table_with_strategies_only_for_other_markets_does_not_bid()
    {
        _scenario.Write("exchange_units.csv", "name,bidding_reserve", "border,naive_exchange");

        Assert.Equal(28_000, _scenario.Cost(), tolerance: 1e-6);
        Assert.Contains("do not bid in EOM are left out. (border)", _scenario.Errors);
    }

    private void WriteBase(string columns, string values) => _scenario.Write(
        "powerplant_units.csv",
        $"name,bidding_EOM,max_power,additional_cost,{columns}",
        $"Base,naive_eom,300,20,{values}",
        "Peak,naive_eom,500,80");

    private void WriteMarket(string keys) => _scenario.Write(
        "config.yaml",
        "base:",
        "  start_date: 2025-01-15 00:00",
        "  end_date: 2025-01-15 02:00",
        "  time_step: 1h",
        $"  markets_config: {{EOM: {keys}}}");
}
