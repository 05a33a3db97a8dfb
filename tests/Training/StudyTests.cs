using System.Collections.Concurrent;
using BidLab.Markets;
using BidLab.Markets.Clearing.Spot;
using BidLab.Markets.Settlement.Spot;
using BidLab.Training;
using BidLab.Training.Experiments;
using BidLab.Training.Folders;
using BidLab.Training.Runs;

namespace BidLab.Tests.Training;

public sealed class StudyTests
{
    private const string ThreeVariants = "variants: {a: {}, b: {market: {demand: 12}}, c: {agents: constant}}";

    [Fact]
    public void The_summary_gives_the_hand_calculated_outcome_in_the_fixed_form()
    {
        using var bench = new Bench("agents: {algorithm: constant, quantity: 2}");

        var summary = bench.Run("out");

        // The price is 9 - 2 - 2 = 5, so each earns 10. The best reply, 3.5, earns 12.25.
        var run = bench.Runs("out")[1];
        Assert.StartsWith("{\n  \"format\": 1,\n  \"runs\": [", summary);
        Assert.Equal(("default", 1, false), ((string)run["variant"], (int)run["seed"], (bool)run["converged"]));
        Assert.Equal(
            """{"nash_gap":0.225,"nash_gap_low":0.225,"worst_player_gap":0.225,"mean_price":5,"learner_gap":null}""",
            run["metrics"].ToJsonString());
        Assert.Equal(
            """{"name":"B","profit":10,"best_response_gain":2.25,"mean_action":[2]}""",
            run["players"][1].ToJsonString());
        Assert.Contains("default,1,B,constant,10,2.25,2\r\n", bench.Read("out/players.csv"));
        Assert.StartsWith("variant,seed,firm,quantity,note\r\ndefault,0,A,-2,\r\n", bench.Read("out/tables/sales.csv"));
    }

    [Fact]
    public void Learners_registered_from_outside_reach_the_Cournot_equilibrium()
    {
        using var bench = new Bench("agents: {algorithm: climber, rate: 0.005}\ntraining: {episodes: 2000}");

        var runs = bench.Load().Run(bench.PathOf("out"));

        Assert.Equal([0, 1], runs.Select(run => run.Seed));
        Assert.All(
            runs.SelectMany(run => run.Evaluation.Players), player => Assert.Equal(3, player.MeanAction[0], 0.4));
        Assert.NotEqual(runs[0].Evaluation.NashGap, runs[1].Evaluation.NashGap);
    }

    [Fact]
    public void A_rule_registered_from_outside_settles_the_spot_market()
    {
        using var folder = new TempFolder();
        var study = folder.Write("study.yaml", """
            case: {generators: [{marginal_cost: 10, max_mw: 100}], loads: [{mw: 40}]}
            settlement: {rule: flat, price: 25}
            agents: truthful
            seeds: 1
            """);

        var run = new Lab().WithSpotRule<FlatRule>("flat", "One price.").Load(study).Run(folder.PathOf("out")).Single();

        Assert.Equal(40 * (25 - 10), run.Evaluation.Players[0].Profit, 1e-6);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(50)]
    public void The_number_of_jobs_changes_no_byte(int jobs)
    {
        using var bench = new Bench(ThreeVariants);

        bench.Load().Run(bench.PathOf("many"), bench.Options with { Jobs = jobs });

        Assert.Equal(bench.Run("one"), bench.Read("many/summary.json"));
        Assert.Equal(bench.Read("one/curves.csv"), bench.Read("many/curves.csv"));
    }

    [Fact]
    public void Variants_meet_the_same_episodes_and_seeds_do_not()
    {
        using var bench = new Bench($"{ThreeVariants}\ntraining: {{episodes: 5}}");
        var seeds = new ConcurrentQueue<long>();
        Cournot.OnEpisode.Value = seeds.Enqueue;

        bench.Run("out");

        Assert.Equal(Enumerable.Repeat(2, 10), seeds.CountBy(seed => seed).Select(count => count.Value));
    }

    [Theory]
    [InlineData(100, 4, new[] { 0, 25, 50, 75, 100 })]
    [InlineData(10, 3, new[] { 0, 4, 7, 10 })]
    [InlineData(2, 20, new[] { 0, 1, 2 })]
    [InlineData(10, 0, new[] { 10 })]
    public void The_curve_is_measured_at_even_intervals(int episodes, int points, int[] expected)
    {
        using var bench = new Bench($"training: {{episodes: {episodes}, curve_points: {points}}}");

        bench.Run("out");

        Assert.Equal(
            expected, RunFolder.Read(bench.PathOf("out")).Variants[0].Runs[0].Curve.Select(point => point.Episode));
    }

    [Fact]
    public void Training_can_stop_at_the_first_point_within_a_gap()
    {
        using var bench = new Bench("training: {episodes: 1000, curve_points: 100, stop_at_gap: 0.05}");

        bench.Run("out");

        var curve = RunFolder.Read(bench.PathOf("out")).Variants[0].Runs[0].Curve;
        Assert.InRange(curve[^1].NashGap.Value, 0, 0.05);
        Assert.All(curve.SkipLast(1), point => Assert.True(point.NashGap > 0.05));
        Assert.InRange(curve.Count, 2, 50);
        Assert.Equal(10 * (curve.Count - 1), (int)bench.Runs("out")[0]["episodes"]);
    }

    [Fact]
    public void Training_ends_once_every_learner_has_finished()
    {
        using var bench = new Bench("""
            agents: {algorithm: q-learning, stop_after_stable_steps: 50, players: {B: constant}}
            training: {episodes: 100000}
            """);

        bench.Run("out");

        Assert.InRange((int)bench.Runs("out")[0]["episodes"], 13, 99_999);
    }

    [Fact]
    public void One_failed_seed_is_reported_and_the_others_finish()
    {
        using var bench = new Bench("seeds: 3");
        var whole = bench.Run("whole");
        Cournot.OnEpisode.Value = seed =>
            _ = seed == RunSeeds.Episode(1, 30) ? throw new SolveException("no price.") : 0;

        bench.Run("out");

        var runs = bench.Runs("out");
        Assert.Equal(["finished", "failed", "finished"], runs.Select(run => (string)run["status"]));
        Assert.Equal("After 30 episodes: no price.", (string)runs[1]["failure"]);
        Assert.Equal(101, bench.Resume("out"));
        Assert.Equal(whole, bench.Read("out/summary.json"));
    }

    [Fact]
    public void A_diverged_run_is_reported_as_such()
    {
        using var bench = new Bench("agents: {algorithm: climber, rate: 1e300}");

        bench.Run("out");

        Assert.Contains("diverged: the action of", (string)bench.Runs("out")[0]["failure"]);
    }

    [Fact]
    public void Names_stay_text_in_paths_and_tables()
    {
        string[] names =
            ["../x", "=SUM(A1)", "Nodal", "nodal", "con", "/", "节点", "<script>", "a,\"b\"", "null", new('n', 300)];
        var variants = string.Join(", ", names.Select(name => $"'{name}': {{}}"));
        using var bench = new Bench($"market: {{type: cournot, firms: ['@A', B]}}\nseeds: 1\nvariants: {{{variants}}}");

        bench.Run("deep/out");

        Assert.Equal(names, bench.Runs("deep/out").Select(run => (string)run["variant"]));
        Assert.Equal(
            names, RunFolder.Open(bench.PathOf("deep/out")).LoadExperiment(Cournot.Lab).Variants.Select(v => v.Name));
        Assert.Single(Directory.GetFileSystemEntries(bench.PathOf("deep")));
        var folders = Directory.GetDirectories(bench.PathOf("deep/out/runs"));
        Assert.Equal(names.Length, folders.Distinct(StringComparer.OrdinalIgnoreCase).Count());
        Assert.Contains("\n'=SUM(A1),0,'@A,", bench.Read("deep/out/players.csv"));
        Assert.Contains("\n\"a,\"\"b\"\"\",0,B,", bench.Read("deep/out/players.csv"));
    }

    [Fact]
    public void A_moved_folder_holds_an_experiment_that_gives_the_same_results_without_the_original_files()
    {
        using var bench = new Bench("case: cases/top.yaml\nsweep: {agents.rate: [0.01, 0.03]}");
        bench.Write("cases/top.yaml", "base: ../cases/grid.yaml\nload_scale: 0.5");
        bench.Write("cases/grid.yaml", "base: three-bus");
        var summary = bench.Run("out");
        Directory.Delete(bench.PathOf("cases"), recursive: true);
        Directory.Move(bench.PathOf("out"), bench.PathOf("moved"));

        var copy = RunFolder.Open(bench.PathOf("moved")).LoadExperiment(Cournot.Lab);
        copy.Run(bench.PathOf("again"), bench.Options);

        Assert.Equal(summary, bench.Read("again/summary.json"));
        Assert.Equal(0.5, copy.Variants[0].Setup.Case.Loads[0].Scale[0]);
        Assert.Equal("0.03", copy.Variants[1].Swept.Single().Value);
        Assert.Contains("gap_tolerance: 0.01", bench.Read("moved/experiment.yaml"));
    }

    [Fact]
    public void Progress_rises_to_the_end_and_estimates_the_time_left()
    {
        using var bench = new Bench(ThreeVariants);
        var reports = new List<StudyProgress>();

        bench.Load().Run(bench.PathOf("out"), bench.Options with { Progress = reports.Add });

        Assert.Equal(reports.Select(report => report.Share).Order(), reports.Select(report => report.Share));
        Assert.Equal((6, 6), (reports[^1].FinishedRuns, reports[^1].Runs));
        Assert.Equal(0, reports[^1].Left.Value.TotalSeconds, 1e-3);
    }

    [Fact]
    public void The_last_jobs_take_turns_but_never_more_are_at_work_than_there_are_cores()
    {
        var (atWork, mostAtWork, started, startedBeforeAnyEnded) = (0, 0, 0, int.MaxValue);
        var gate = new Lock();

        Scheduler.Run([Work, Work, Work], cores: 2, CancellationToken.None);

        Assert.Equal((2, 3), (mostAtWork, startedBeforeAnyEnded));

        void Work(Action<double> pulse, CancellationToken stop)
        {
            Interlocked.Increment(ref started);
            for (var step = 1; step < 10 || (Volatile.Read(ref started) < 3 && step < 2000); step++)
            {
                lock (gate)
                {
                    mostAtWork = Math.Max(mostAtWork, ++atWork);
                }

                SpinWait.SpinUntil(() => Volatile.Read(ref mostAtWork) > 1, TimeSpan.FromSeconds(5));
                Thread.Sleep(5);
                lock (gate)
                {
                    atWork--;
                }

                pulse(Math.Min(step, 9) / 10.0);
            }

            lock (gate)
            {
                startedBeforeAnyEnded = Math.Min(startedBeforeAnyEnded, started);
            }
        }
    }

    private sealed record FlatRule : SpotRule
    {
        public double Price { get; init; }

        public override void Settle(SpotOutcome outcome, SpotPayments payments)
        {
            payments.SellerEnergy[0] = Price * outcome.SoldMw[0];
            payments.BuyerEnergy[0] = Price * outcome.BoughtMw[0];
        }
    }
}
