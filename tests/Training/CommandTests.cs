using System.Text.Json.Nodes;
using BidLab.Training;
using BidLab.Training.Experiments;
using BidLab.Training.Folders;
using BidLab.Training.Runs;

namespace BidLab.Tests.Training;

public sealed class CommandTests : IDisposable
{
    private const string Congested = """
        lines: [{from: 1, to: 2, x: 0.1, limit_mw: 50}]
        generators:
          - {name: cheap, bus: 1, marginal_cost: 10, max_mw: 200}
          - {name: dear, bus: 2, marginal_cost: 30, max_mw: 200}
        loads: [{bus: 2, mw: 80}]
        """;

    private readonly TempFolder _folder = new();

    public static TheoryData<string> BuiltIn => [.. BuiltInExperiments.Names];

    [Theory]
    [InlineData("name a command")]
    [InlineData("unknown command 'rn'. Did you mean 'run'?", "rn")]
    [InlineData("unknown option '--seed'. Did you mean '--seeds'?", "run", "x.yaml", "--seed", "3")]
    [InlineData("unknown option '--jsn'. Did you mean '--json'?", "clear", "--jsn", "three-bus")]
    [InlineData("--jobs must be a whole number of at least 1", "run", "x.yaml", "--jobs", "0")]
    [InlineData("'cloud' not recognized", "run", "x.yaml", "--executor", "cloud")]
    [InlineData("Add --executor slurm", "run", "x.yaml", "--detach")]
    [InlineData("'missing.yaml' does not exist", "run", "missing.yaml")]
    [InlineData("neither a file nor a built-in experiment", "run", "missing")]
    [InlineData("Did you mean 'spot'?", "clear", "three-bus", "--market", "spt")]
    [InlineData("Start the key with", "clear", "three-bus", "--set", "seeds=1")]
    [InlineData("there is no study.json here", "report", "missing")]
    [InlineData("there is no study.json here", "evaluate", "missing")]
    public void Bad_usage_exits_with_2_and_says_why_on_stderr(string message, params string[] args)
    {
        var call = Call.InProcess(args);

        Assert.Equal((2, ""), (call.Code, call.Out));
        Assert.Contains(message, call.Error);
    }

    [Fact]
    public void Validate_knows_a_settle_file()
    {
        var call = Call.InProcess("validate", Path.Combine(SharedData.Repository, "samples", "settle", "settle.yaml"));

        Assert.Equal(0, call.Code);
        Assert.Contains("valid settle file", call.Out);
    }

    [Fact]
    public void Clear_prints_the_hand_calculated_prices_dispatch_and_flows()
    {
        var file = _folder.Write("case.yaml", Congested);

        var result = JsonNode.Parse(Call.InProcess("clear", file, "--json").Out);

        var period = result["periods"][0];
        Assert.Equal(1400, (double)result["cost"], 1e-6);
        Assert.Equal(10, (double)period["prices"]["1"], 1e-6);
        Assert.Equal(30, (double)period["dispatch"]["dear"], 1e-6);
        Assert.Equal(50, (double)period["flows"][0], 1e-6);
        Assert.Matches(@"1 to 2 +50\.000 +50\.000 +full", Call.InProcess("clear", file).Out);
    }

    [Fact]
    public void A_case_that_cannot_be_served_exits_with_1()
    {
        var call = Call.InProcess("clear", _folder.Write("case.yaml", Congested), "--set", "case.load_scale=10");

        Assert.Equal((1, ""), (call.Code, call.Out));
        Assert.DoesNotContain("Exception", call.Error);
    }

    [Fact]
    public void A_new_experiment_is_valid_and_overwrites_nothing()
    {
        var name = _folder.PathOf("study");

        Assert.Equal(0, Call.InProcess("new", name).Code);
        Assert.Contains("valid experiment: 2 variants and 6 runs", Call.InProcess("validate", name + ".yaml").Out);
        Assert.Equal(2, Call.InProcess("new", name).Code);
    }

    [Fact]
    public void Validate_tells_a_case_from_an_experiment()
    {
        var call = Call.InProcess("validate", _folder.Write("case.yaml", Congested));

        Assert.Contains("valid case: 2 buses, 1 line, 2 generators, 1 load and 1 period", call.Out);
    }

    [Fact]
    public void List_names_markets_rules_algorithms_and_cases() => Assert.All(
        ["spot", "pay-as-bid", "wolf-phc", "three-bus"],
        name => Assert.Contains($"\n  {name} ", Call.InProcess("list").Out));

    [Fact]
    public void A_study_is_run_evaluated_under_another_rule_and_reported()
    {
        _folder.Write("case.yaml", Congested.Replace("mw: 80", "mw: 40"));
        var study = _folder.Write(
            "study.yaml", "case: case.yaml\nagents: truthful\noffers: {players: [dear]}\nseeds: 5");
        var output = _folder.PathOf("out");

        var run = Call.InProcess("run", study, "--out", output, "--seeds", "1");
        var evaluation = Call.InProcess(
            "evaluate", output, "--set", "case.load_scale=2", "--set", "settlement=pay-as-bid", "--json");

        // At 80 MW, 50 come at 10 and 30 at 30.
        var runs = JsonNode.Parse(evaluation.Out)["runs"].AsArray();
        Assert.Equal((0, 0), (run.Code, evaluation.Code));
        Assert.Contains("Nash gap", run.Out);
        Assert.Equal(1400, (double)Assert.Single(runs)["metrics"]["consumer_payment"], 1e-6);
        File.Delete(Path.Combine(output, "report.html"));
        Assert.Equal(run.Out, Call.InProcess("report", output).Out);
        Assert.True(File.Exists(Path.Combine(output, "report.html")));
    }

    [Fact]
    public void A_network_is_evaluated_on_a_series_of_another_length_and_a_table_is_not()
    {
        var study = _folder.Write("study.yaml", """
            case: {base: three-bus, load_scale: [0.8, 1.2]}
            training: {episodes: 1, curve_points: 0}
            seeds: 1
            variants: {network: {agents: maddpg}, table: {agents: wolf-phc}}
            """);
        var experiment = new Lab().Load(study);
        experiment.Run(_folder.PathOf("out"));
        var winter = _folder.Write("winter.csv", "load\n1.3\n0.9\n1.1\n");
        var series = $"case.load_scale={{file: '{winter}', column: load}}";

        var both = Call.InProcess("evaluate", _folder.PathOf("out"), "--set", series);
        var network = Reevaluation.Run(
            new Lab(),
            RunFolder.Open(_folder.PathOf("out")),
            [$"variants.network.{series}"],
            _folder.PathOf("again"),
            new RunOptions()).Variants[0].Runs[0];

        Assert.Contains("'table' were trained for G1 with a table of 2 states", both.Error);
        var prices = network.Evaluation.Tables.Single(table => table.Name == "prices");
        Assert.Equal(3, prices.Rows.Select(row => row.Number("hour")).Distinct().Count());
    }

    [Fact]
    public void A_run_folder_is_resumed_by_its_own_name_but_not_changed()
    {
        var (study, output) = (_folder.Write("study.yaml", "case: three-bus\nagents: truthful"), _folder.PathOf("out"));
        new Lab().Load(study, "seeds=1").Run(output);
        var summary = File.ReadAllText(Path.Combine(output, "summary.json"));
        File.Delete(Path.Combine(output, "runs", "default", "seed-0", "result.json"));

        Assert.Equal(2, Call.InProcess("run", output).Code);
        Assert.Equal(2, Call.InProcess("run", output, "--resume", "--set", "seeds=2").Code);
        Assert.Equal(summary, Call.InProcess("run", output, "--resume", "--json").Out.ReplaceLineEndings("\n"));
    }

    [Theory]
    [MemberData(nameof(BuiltIn))]
    public void A_built_in_experiment_reads_back_from_its_resolved_form(string name)
    {
        var experiment = new Lab().Load(name);
        var resolved = Manifest.Of(experiment, new(experiment.Inputs)).Study.ResolvedExperiment;

        var copy = new Lab().Load(_folder.Write("copy.yaml", resolved));

        Assert.Equal(resolved, Manifest.Of(copy, new(copy.Inputs)).Study.ResolvedExperiment);
    }

    public void Dispose() => _folder.Dispose();
}
