using BidLab.Environments.Reserve;
using BidLab.Markets;
using BidLab.Markets.Cases.Reading;
using BidLab.Markets.Files;
using BidLab.Markets.Ledgers;
using BidLab.Markets.Reserve;
using BidLab.Tests.Games;
using BidLab.Training;
using static BidLab.Tests.Games.Studies;

namespace BidLab.Tests.Reserve;

public class ReserveExampleTests
{
    private const string Example = """
        generators: [{marginal_cost: 10, max_mw: 110}, {marginal_cost: 30, max_mw: 100}]
        loads: [{mw: 100}]
        reserve:
          scenarios: [{probability: 0.1, load_change: 0.2}]
          units: {G1: {up_cost: 1, down_cost: 1}, G2: {up_cost: 5, down_cost: 5}}
        """;

    // The load's bus hangs on one line.
    private const string Spur = """
        lines: [{from: 1, to: 2, x: 0.1}]
        generators: [{bus: 1, marginal_cost: 10, max_mw: 100}, {bus: 2, marginal_cost: 30, max_mw: 20}]
        loads: [{bus: 2, mw: 50}]
        """;

    [Fact]
    public void The_worked_example_holds_to_the_cent()
    {
        var study = Read(Example);

        var periods = ReserveDesign.Scenarios.Clear(study, study.Costs);

        var cleared = Assert.Single(periods);
        AssertNear([100, 0, 10, 10], [.. cleared.Energy.DispatchMw, .. cleared.UpMw]);
        AssertNear(
            [16, 16, 7, 5, 160],
            [.. cleared.Energy.Prices, .. cleared.LoadPrices, .. cleared.UpPrices, .. cleared.LoadCharges]);
        var ledger = new TwoStageSettlement(study, ReserveDesign.Scenarios, study.Costs).Expected(periods);
        AssertNear(
            [1100, -1760, 1760],
            [study.ExpectedCost(periods), ledger.Balance(AccountKind.Buyer), ledger.Balance(AccountKind.Seller)]);
    }

    [Fact]
    public void Too_little_traditional_reserve_is_made_up_by_shedding()
    {
        var study = Read(Example);

        var periods = ReserveDesign.Traditional(0.05).Clear(study, study.Costs);

        // G1 holds 5 MW each way at 1. In the scenario it adds 5 MW at 10, and 15 MW are shed at 1000.
        AssertNear([5, 0, 15], [.. periods[0].UpMw, .. periods[0].Recourse[0].ShedMw]);
        Assert.Equal(1000 + 10 + (0.1 * (50 + 15_000)), study.ExpectedCost(periods), 1e-6);
    }

    [Fact]
    public void Reserve_uses_up_the_ramp_limit()
    {
        var study = Read(
            """
            generators: [{marginal_cost: 10, max_mw: 200, ramp_up_mw_per_hour: 25}, {marginal_cost: 30, max_mw: 200}]
            loads: [{mw: [100, 120]}]
            reserve: {scenarios: [{probability: 0.1, load_changes_mw: {D1: 20}}]}
            """);

        var periods = ReserveDesign.Scenarios.Clear(study, study.Costs);

        // Of its 25 MW, G1 needs 20 to follow the load.
        AssertNear([5, 15, 20, 0], [.. periods[0].UpMw, .. periods[1].UpMw]);
    }

    [Fact]
    public void An_outage_that_splits_the_network_is_met_in_each_part()
    {
        var inputs = new Inputs();
        var study = Read($"{Spur}\nreserve: {{scenarios: [{{probability: 0.1, outages: [1]}}]}}", inputs);

        var recourse = ReserveDesign.Scenarios.Clear(study, study.Costs)[0].Recourse[0];

        AssertNear([50, 20, 30], [recourse.DownMw[0], recourse.UpMw[1], recourse.ShedMw[0]]);
        Assert.Contains("splits the network", Assert.Single(inputs.Notices));
    }

    [Fact]
    public void A_scenario_that_cannot_be_met_is_named()
    {
        var study = Read(
            $$"""
            {{Spur}}
            reserve: {reserve_limit_share: 0.1, scenarios: [{name: storm, probability: 0.1, outages: [1]}]}
            """);

        var error = Assert.Throws<SolveException>(() => ReserveDesign.Scenarios.Clear(study, study.Costs));

        Assert.Contains("scenario storm in period 1", error.Message);
    }

    [Theory]
    [InlineData("scenarios: [{probability: 0.7}, {probability: 0.4}]", "sum to 1.1")]
    [InlineData("scenarios: [{probability: 0.1, outages: [9]}]", "line '9'")]
    [InlineData("scenarios: [{probability: 0.1, load_changes_mw: {D7: 1}}]", "no load 'D7'")]
    [InlineData("units: {G9: {up_cost: 1}}", "no unit 'G9'")]
    [InlineData("units: {G1: {redispatch_down_saving: 11}}", "G1 would save 11")]
    public void Bad_reserve_data_is_refused_by_name(string keys, string named) =>
        Assert.Contains(named, Assert.Throws<InputException>(() => Read($"{Spur}\nreserve: {{{keys}}}")).Message);

    [Fact]
    public void The_contrary_load_moves_against_the_rest()
    {
        var study = Read(
            """
            generators: [{marginal_cost: 10, max_mw: 900}]
            loads: [{name: small, mw: 100}, {name: large, mw: 200}]
            reserve: {load_coefficients: [1, 0.5], scenarios: [{probability: 0.1, load_change: 0.03, contrary: true}]}
            """);

        AssertNear([3, -6, 1.5, -3], study.Scenarios[0].FluctuationMw.SelectMany(mw => mw));
    }

    [Fact]
    public void Drawn_scenarios_share_what_probability_is_left_and_have_the_models_spread()
    {
        var study = Read(
            $"{Spur}\nreserve: {{scenarios: [{{probability: 0.2}}], drawn: {{count: 800, deviation: 0.1}}}}");

        Assert.Equal(0.001, study.Scenarios[1].Probability, 1e-12);
        Assert.Equal(5, Math.Sqrt(study.Scenarios.Skip(1).Average(s => Math.Pow(s.FluctuationMw[0][0], 2))), 0.4);
    }

    [Fact]
    public void A_bidder_is_paid_its_reserve_offer_and_bears_its_true_cost()
    {
        using var game = Game(
            $"case:\n  {Example.ReplaceLineEndings("\n  ")}\nmarket: {{type: reserve}}\noffers: {{players: [G2]}}");

        Assert.Equal(10 * (10 - 5), game.Hold([1, 2]).Players[0].Profit, 1e-6);
    }

    [Fact]
    public void Over_ten_thousand_days_of_the_shipped_study_the_operator_breaks_even()
    {
        using var game = new Lab().Load("reserve").Variants[0].CreateGame();

        var evaluation = game.Hold();

        var error = evaluation.Metric(ReserveMetrics.SampledError.Key).Value;
        Assert.True(error > 0);
        Assert.InRange(evaluation.Metric(ReserveMetrics.SampledRevenue.Key).Value, -3 * error, 3 * error);
        Assert.Equal(evaluation.Metric("expected_cost").Value, evaluation.Metric("monte_carlo_cost").Value, 3 * error);
    }

    private static ReserveCase Read(string yaml, Inputs inputs = null)
    {
        var system = CaseReader.Parse(yaml);
        return new ReserveCase(system, system.Section<ReserveSettings>(), inputs ?? new Inputs());
    }
}
