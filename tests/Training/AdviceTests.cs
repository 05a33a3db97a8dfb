namespace BidLab.Tests.Training;

/// <summary>Each test meets an error, does what it says, and must then succeed.</summary>
public sealed class AdviceTests : IDisposable
{
    private const string FreeBase = "case.generators.Base.marginal_cost=0; offers.players=[Base]";
    private const string Short = "case.loads.City.mw=[300, 900]";
    private const string SlowUp = "case.generators.Peak.initial_mw=0; case.generators.Peak.ramp_up_mw_per_hour=10";
    private const string SlowDown = "case.loads.City.mw=[300, 100]; case.generators.Base.initial_mw=300; "
        + "case.generators.Base.ramp_down_mw_per_hour=10";

    private readonly TempFolder _folder = new();
    private readonly string _case;
    private readonly string _study;
    private readonly string _out;

    public AdviceTests()
    {
        _case = _folder.Write(
            "case.yaml",
            """
            generators:
              - {name: Base, marginal_cost: 20, max_mw: 300}
              - {name: Peak, marginal_cost: 80, max_mw: 500}
            loads: [{name: City, mw: [300, 400]}]
            """);
        _study = _folder.Write("study.yaml", "case: case.yaml\nagents: truthful\nseeds: 1");
        _out = _folder.PathOf("out");
    }

    public static TheoryData<string, string, bool> Shortages => new()
    {
        { "spot", Short, true }, { "spot", SlowUp, true }, { "spot", SlowDown, false },
        { "commitment", Short, true }, { "commitment", SlowUp, true }, { "commitment", SlowDown, false },
        { "rolling", Short, true }, { "rolling", SlowUp, true },
        { "blocks", Short, true }, { "blocks", SlowUp, true },
        { "reserve", Short, false }, { "reserve", SlowUp, false },
    };

    [Theory]
    [InlineData(FreeBase, "Use offers.prices:", "offers.prices=[0, 100]")]
    [InlineData("offers.vary=slope", "Use offers.vary: intercept.", "offers.vary=intercept")]
    [InlineData(
        FreeBase + "; offers.vary=markup",
        "Use offers.vary: intercept, with offers.prices:",
        "offers.vary=intercept; offers.prices=[0, 100]")]
    [InlineData(
        FreeBase + "; offers.vary=slope",
        "Use offers.vary: intercept, with offers.prices:",
        "offers.vary=intercept; offers.prices=[0, 100]")]
    [InlineData("offers={vary: markup, prices: [0, 9]}", "Use offers.range in its place", "offers.range=[0, 2]")]
    [InlineData("market=blocks; settlement=nodal", "or set it to null", "settlement=null")]
    [InlineData("settlement=priority", "Change market.type", "market.type=rolling")]
    [InlineData("agents={algorithm: roth-erev, discount: 0.5}", "Remove agents.discount", "agents.discount=null")]
    [InlineData(
        "market={type: commitment, forecast_error: {load: {deviation: 0.1}}}",
        "Set the case's value_of_lost_load",
        "case.value_of_lost_load=1000")]
    public void An_experiment_is_valid_once_its_error_is_heeded(string fault, string advice, string remedy)
    {
        Assert.Contains(advice, Fails("validate", _study, fault));
        Succeeds("validate", _study, $"{fault}; {remedy}");
    }

    [Theory]
    [MemberData(nameof(Shortages))]
    public void Shedding_is_advised_just_where_it_lets_the_case_clear(string market, string fault, bool helps)
    {
        var sets = $"market={market}; {fault}";
        var shedding = Run("clear", _case, $"{sets}; case.value_of_lost_load=1000", []);

        Assert.Equal(helps, Fails("clear", _case, sets).Contains("set value_of_lost_load"));
        Assert.Equal(helps, shedding.Code == 0);
        Assert.DoesNotContain("set value_of_lost_load", shedding.Error);
    }

    [Theory]
    [InlineData("value_of_lost_load=1000", "case")]
    [InlineData("episodes=5", "training")]
    [InlineData("range=[0, 2]", "offers")]
    public void A_key_given_at_the_top_is_shown_its_block(string set, string block)
    {
        var advice = $"It belongs under '{block}', as {block}.{set.Split('=')[0]}.";
        var written = _folder.Write("odd.yaml", $"{File.ReadAllText(_study)}\n{set.Replace("=", ": ")}");

        Assert.EndsWith(advice, Fails("validate", _study, set));
        Assert.EndsWith(advice, Fails("validate", written));
        Succeeds("validate", _study, $"{block}.{set}");
    }

    [Fact]
    public void Evaluate_advises_no_option_that_it_lacks()
    {
        Succeeds("run", _study, "", "--out", _out);

        Assert.EndsWith("Choose a new or empty one with --out.", Fails("evaluate", _out, "", "--out", _out));
        Succeeds("evaluate", _out, "", "--out", _folder.PathOf("new"));
    }

    [Fact]
    public void Lost_inputs_are_restored_as_advised()
    {
        Succeeds("run", _study, "", "--out", _out);
        Directory.Delete(Path.Combine(_out, "inputs"), recursive: true);

        Assert.Contains("with --resume, and with --out naming this folder", Fails("evaluate", _out));
        Succeeds("run", _study, "", "--resume", "--out", _out);
        Succeeds("evaluate", _out);
    }

    [Fact]
    public void An_evaluation_under_other_settings_is_never_trained_further()
    {
        Succeeds("run", _study, "", "--out", _out);
        Succeeds("evaluate", _out, "settlement=pay-as-bid");

        Assert.Contains("Resume the study that was evaluated", Fails("run", $"{_out}/evaluation", "", "--resume"));
        Succeeds("run", _out, "", "--resume");
    }

    [Fact]
    public void What_was_left_out_of_a_case_is_said_even_if_it_then_cannot_be_cleared()
    {
        var grid = File.ReadAllText(Path.Combine(SharedData.Repository, "samples", "tutorial", "grid.m"));
        var path = _folder.Write("grid.m", $"{grid}\nmpc.dcline = [1 2 1 10 10 0 0 1 1 0 10 0 0 0 0 0 0];\n");

        Assert.Matches("(?s)^notice: .*DC line.*error: .*a shortage", Fails("clear", path, "case.load_scale=100"));
    }

    public void Dispose() => _folder.Dispose();

    private static Call Run(string command, string source, string sets, string[] more) => Call.InProcess(
    [
        command, source, .. more,
        .. sets.Split("; ", StringSplitOptions.RemoveEmptyEntries).SelectMany(set => new[] { "--set", set }),
    ]);

    private static string Fails(string command, string source, string sets = "", params string[] more)
    {
        var call = Run(command, source, sets, more);
        Assert.NotEqual(0, call.Code);
        return call.Error.TrimEnd();
    }

    private static void Succeeds(string command, string source, string sets = "", params string[] more)
    {
        var call = Run(command, source, sets, more);
        Assert.True(call.Code == 0, call.Error);
    }
}
