using System.Globalization;
using System.Text.Json.Nodes;
using BidLab.Cli;
using BidLab.Environments;
using BidLab.Environments.Rolling;
using BidLab.Markets;
using BidLab.Markets.Cases;
using BidLab.Markets.Cases.Reading;
using BidLab.Training;

namespace BidLab.Tests.Rolling;

public class RollingStudyTests
{
    [Fact]
    public void Clear_prints_the_worked_example_and_explains_its_negative_price()
    {
        using var folder = new TempFolder();
        var file = folder.Write("case.yaml", Days.TwoUnits("[50, 100]"));

        var (output, notices) = Run("clear", file, "--market", "rolling", "--json");

        var cleared = JsonNode.Parse(output)!;
        double Only(int period, string key) => (double)cleared["periods"]![period]![key]!.AsObject().Single().Value!;
        Assert.Equal((110 * 20) + (40 * 50), (double)cleared["cost"]!, 1e-6);
        Assert.Equal([-10, 50, -30], Days.Rounded([Only(0, "prices"), Only(1, "prices"), Only(0, "ramp_part")]));
        Assert.Equal(30, (double)cleared["periods"]![1]!["day_ahead_ramp_up_multiplier"]!["A"]!, 1e-6);
        Assert.Contains("energy 20, congestion 0, ramp -30", notices);
    }

    [Theory]
    [InlineData("case.storage=[{name: S, bus: 5, power_mw: 10, capacity_mwh: 20}]", "cannot model storage")]
    [InlineData("case.load_scale=1", "must vary")]
    public void A_case_that_the_study_cannot_use_is_refused(string key, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => new Lab().Load("rolling", key)).Message);

    [Fact]
    public void The_papers_study_compares_the_five_designs_and_draws_its_figures()
    {
        using var folder = new TempFolder();
        var run = folder.PathOf("run");
        const string Brief = "market.robustness={load_curves: 2, forecast_errors: [0, 0.02], draws: 1}";

        Run("run", "rolling", "--out", run, "--jobs", "1", "--set", Brief);

        var runs = JsonNode.Parse(File.ReadAllText(Path.Combine(run, "summary.json")))!["runs"]!.AsArray();
        double Figure(string variant, string key) =>
            (double)runs.Single(one => (string?)one!["variant"] == variant)!["metrics"]![key]!;
        Assert.Equal((1 + 2 + 3 + (45 * 4)) / 48.0, Figure("multi-interval", "settlements_per_interval"));
        Assert.Equal(0, Figure("temporal-price", "lost_opportunity_cost"));
        Assert.Equal(Figure("look-ahead", "lost_opportunity_cost"), Figure("priority", "lost_opportunity_cost"), 1e-6);

        // An interval settles twice, unless its own round's window holds more cross-time value than each earlier one's.
        var values = File.ReadLines(Path.Combine(run, "tables", "priorities.csv")).Skip(1)
            .Select(row => double.Parse(row.Split(',')[3], CultureInfo.InvariantCulture)).ToList();
        var windows = values.Select((_, round) => values.Skip(round).Take(4).Sum()).ToArray();
        var settlements = windows.Select((own, t) => windows[Math.Max(0, t - 3)..t].All(w => w < own - 1e-4) ? 1 : 2);
        Assert.Equal(settlements.Average(), Figure("priority", "settlements_per_interval"), 1e-9);

        // Load rises 301 MW in the evening, with G1 full; G2 and G3 can add 275 MW in that half hour.
        Assert.Equal((301 - 275) * 0.5, Figure("myopic", "shed_mwh"), 1e-6);
        Assert.Equal(0, Figure("look-ahead", "shed_mwh"));
        Assert.All(
            ["prices", "priorities", "price-parts", "load-curves", "forecast-errors"],
            name => Assert.True(File.Exists(Path.Combine(run, "plots", $"rolling-{name}.png")), name));
        Assert.Contains("The round that settles first", File.ReadAllText(Path.Combine(run, "report.html")));
    }

    [Fact]
    public void An_episode_depends_only_on_its_seed_and_the_offers()
    {
        using var game = new Lab().Load("rolling-bidding").Variants[3].CreateGame();
        double[] Rewards(long seed, double markup)
        {
            game.Reset(seed);
            return [.. game.Step([[markup], [1.2]]).Rewards];
        }

        var first = Rewards(1, 1.3);

        Assert.NotEqual(first, Rewards(2, 1.3));
        Assert.NotEqual(first, Rewards(1, 1.1));
        Assert.Equal(first, Rewards(1, 1.3));
    }

    [Fact]
    public void With_fixed_load_and_no_congestion_what_consumers_pay_is_cost_and_profit()
    {
        string[] keys = ["offers.players=[G1, G2, G3]", "market.robustness={load_curves: 0, forecast_errors: []}"];
        using var game = new Lab().Load("rolling", keys).Variants[3].CreateGame();

        var result = game.Evaluate((_, actions) => Array.ForEach(actions, action => action[0] = 1.5), 0, Detail.Quick);

        double Figure(string key) => result.Metrics.Single(value => value.Metric.Key == key).Value!.Value;
        var profit = result.Players.Sum(player => player.Profit);
        Assert.Equal(Figure("consumer_payment") - Figure("production_cost"), profit, 1e-4);
        Assert.True(result.GapIsLowerBound && result.NashGap > 0);
    }

    [Fact]
    public void Random_load_curves_differ_but_keep_the_cases_range_and_ramps()
    {
        var (day, rng) = (CaseReader.Parse("base: nine-bus-day"), new Rng(0));
        static double[] Totals(Case system) =>
            [.. Enumerable.Range(0, system.Periods).Select(t => system.Loads.Sum(load => load.FixedMw(t)))];
        static IEnumerable<double> Moves(double[] mw) => mw.Zip(mw.Skip(1), (a, b) => Math.Round(Math.Abs(b - a), 6));

        var curves = Enumerable.Range(0, 50).Select(_ => Totals(LoadCurve.Draw(day, rng))).ToList();

        Assert.Equal(50, curves.DistinctBy(curve => curve.Sum()).Count());
        Assert.All(curves.SelectMany(curve => curve), mw => Assert.InRange(mw, 623 - 1e-6, 1571 + 1e-6));
        Assert.Subset(Moves(Totals(day)).ToHashSet(), curves.SelectMany(Moves).ToHashSet());
    }

    private static (string Output, string Notices) Run(params string[] arguments)
    {
        using var output = new StringWriter();
        using var errors = new StringWriter();
        Assert.True(CommandLine.Run(arguments, new Terminal(output, errors)) == 0, errors.ToString());
        return (output.ToString(), errors.ToString());
    }
}
