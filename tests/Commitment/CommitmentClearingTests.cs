using System.Text.Json.Nodes;
using BidLab.Cli;
using BidLab.Markets;
using BidLab.Markets.Cases;
using BidLab.Markets.Cases.Reading;
using BidLab.Markets.Commitment;
using BidLab.Markets.Metrics;
using BidLab.Tests.Training;

namespace BidLab.Tests.Commitment;

public class CommitmentClearingTests
{
    private const string SlowStarter = """
        generators:
          - {name: Slow, min_mw: 50, max_mw: 100, marginal_cost: 10, ramp_up_mw_per_hour: 20, initial_mw: 0}
          - {name: Dear, max_mw: 60, marginal_cost: 50}
        """;

    private static readonly string TwoPeak = Path.Combine(SharedData.Repository, "tests", "Commitment", "two-peak");

    [Theory]
    [InlineData("highs")]
    [InlineData("scip")]
    public void The_two_peak_case_gives_the_reference_cost_dispatch_prices_and_flows(string solver)
    {
        var output = new StringWriter();
        string[] arguments =
            ["clear", $"{TwoPeak}.yaml", "--market", "commitment", "--json", "--set", $"market.solver={solver}"];

        Assert.Equal(0, CommandLine.Run(arguments, new Terminal(output, TextWriter.Null)));

        var (ours, theirs) = (JsonNode.Parse(output.ToString()), JsonNode.Parse(File.ReadAllText($"{TwoPeak}.json")));
        static IEnumerable<double> Numbers(JsonNode result) => result["periods"].AsArray().SelectMany(period =>
            period["prices"].AsObject().Concat(period["dispatch"].AsObject()).Select(entry => entry.Value)
                .Concat(period["flows"].AsArray())
                .Select(number => (double)number));
        Assert.Equal(117_510, (double)ours["cost"], 6);
        Assert.Equal(0, (double)ours["mip_gap"], 7);
        Assert.Equal(Numbers(theirs), Numbers(ours), (one, other) => Math.Abs(one - other) < 1e-6);
    }

    // G0 and G1 can never start, as each one's minimum is just above its ramp.
    [Theory]
    [InlineData("highs")]
    [InlineData("scip")]
    public void Units_that_just_fail_to_start_do_not_keep_a_case_from_clearing(string solver)
    {
        var file = Path.Combine(SharedData.Repository, "tests", "Commitment", "cannot-start.yaml");

        var call = Call.InProcess(
            "clear", file, "--market", "commitment", "--json", "--set", $"market.solver={solver}");

        Assert.Equal(125_669.48, (double)JsonNode.Parse(call.Out)["cost"], 0.005);
    }

    [Fact]
    public void A_unit_that_loses_money_over_the_day_is_made_whole_and_good_hours_offset_bad_ones()
    {
        // The peaker runs at its minimum of 30 MW while Base sets 10, then at 50 MW while Top sets 45:
        // cost 500 + 2 * 20 + 80 * 40 = 3740, revenue 300 + 2250.
        var result = Clear("""
            generators:
              - {name: Base, max_mw: 100, marginal_cost: 10}
              - {name: Peaker, min_mw: 30, max_mw: 50, marginal_cost: 40, no_load_cost: 20, startup_cost: 500}
              - {name: Top, max_mw: 15, marginal_cost: 45}
            loads: [{mw: [120, 160]}]
            """);

        Assert.Equal([10, 45], result.Periods.Select(period => Math.Round(period.Prices[0], 6)));
        Assert.Equal(1190, result.Figures.Single(figure => figure.Key == "make_whole").Value, 6);
    }

    [Fact]
    public void A_ramp_below_the_minimum_keeps_a_unit_off_unless_it_may_jump()
    {
        var system = CaseReader.Parse($"{SlowStarter}\nloads: [{{mw: [60, 60]}}]");

        var strict = CommitmentClearing.Clear(system, new());
        var jumping = CommitmentClearing.Clear(system, new() { JumpToMinimum = true });

        Assert.Equal(6000, strict.Cost, 6);
        Assert.Contains("jump_to_minimum", Assert.Single(strict.Notices));
        Assert.Equal([50, 60], jumping.Periods.Select(period => Math.Round(period.DispatchMw[0], 6)));
    }

    [Fact]
    public void Reserve_keeps_a_unit_on_that_energy_does_not_need()
    {
        var system = CaseReader.Parse("""
            generators: [{max_mw: 100, marginal_cost: 10}, {min_mw: 10, max_mw: 50, marginal_cost: 30}]
            loads: [{mw: [80, 95]}]
            """);

        var result = CommitmentClearing.Clear(system, new() { ReserveShare = 0.1 });

        Assert.Equal([0, 10], result.Periods.Select(period => Math.Round(period.DispatchMw[1], 6)));
    }

    [Theory]
    [InlineData("{max_mw: 100, marginal_cost: 1, min_mw: 10}", "[50, 120]", "period 2", "shortage of 20 MW")]
    [InlineData("{max_mw: 100, marginal_cost: 1, min_mw: 40}", "[50, 50, 20]", "period 3", "min_mw")]
    [InlineData("{max_mw: 100, marginal_cost: 1, min_mw: 40, min_up_hours: 3}", "[50, 0]", "period 2", "minimum up")]
    [InlineData("{max_mw: 100, marginal_cost: 1, min_mw: 1, ramp_up_mw_per_hour: 5}", "[5, 50]", "period 2", "ramp")]
    public void A_case_that_cannot_be_served_names_the_period_and_the_cause(
        string unit, string load, string period, string cause)
    {
        var error = Assert.Throws<SolveException>(() => Clear($"generators: [{unit}]\nloads: [{{mw: {load}}}]"));

        Assert.Contains(period, error.Message);
        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public void A_search_that_a_node_limit_cuts_says_so_and_repeats()
    {
        var options = new CommitmentOptions { Search = new() { NodeLimit = 1 } };

        var (first, second) =
            (CommitmentClearing.Clear(Knapsack(), options), CommitmentClearing.Clear(Knapsack(), options));

        Assert.Contains("node limit cut the search", Assert.Single(first.Notices));
        Assert.True(first.Figures.Single(figure => figure.Key == "mip_gap").Value > 0);
        Assert.Equal(first.Periods[0].DispatchMw, second.Periods[0].DispatchMw);
    }

    [Fact]
    public void A_search_that_the_time_limit_cuts_says_so()
    {
        var options = new CommitmentOptions { Gap = 0, Search = new() { TimeLimitSeconds = 1e-3 } };
        string message;
        try
        {
            message = Assert.Single(CommitmentClearing.Clear(Knapsack(), options).Notices);
        }
        catch (SolveException noneFound)
        {
            message = noneFound.Message;
        }

        Assert.Contains("time limit", message);
    }

    private static ClearingResult Clear(string yaml) => CommitmentClearing.Clear(CaseReader.Parse(yaml), new());

    // Units that run flat out or not at all, at nearly one cost, make a subset-sum problem.
    private static Case Knapsack()
    {
        var rng = new Rng(1);
        var units = Enumerable.Range(0, 40).Select(_ => 100 + (100 * rng.NextDouble()))
            .Select(mw => $"{{min_mw: {mw}, max_mw: {mw}, marginal_cost: 10}}");
        return CaseReader.Parse(
            $"value_of_lost_load: 1000\ngenerators: [{string.Join(", ", units)}]\nloads: [{{mw: 2500}}]");
    }
}
