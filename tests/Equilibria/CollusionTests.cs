using BidLab.Environments.Results;
using BidLab.Tests.Games;
using BidLab.Training;
using Extension;

namespace BidLab.Tests.Equilibria;

/// <summary>
/// Scripted firms in the logit duopoly, where grim trigger holds the monopoly price from a discount of 0.4.
/// </summary>
public class CollusionTests
{
    [Theory]
    [InlineData(1.92498, 1.47293, 0.95, 1, "punished")]
    [InlineData(1.92498, 1.47293, 0.2, 1, "pays")]
    [InlineData(1.92498, 1.92498, 0.95, 1, "pays")]
    [InlineData(1.47293, 1.47293, 0.95, 0, "nothing to gain")]
    public void The_forced_deviation_tells_punishment_from_its_absence(
        double cooperate, double punish, double discount, double index, string verdict)
    {
        var evaluation = Run(
            $$"""
            market: {type: logit}
            agents: {algorithm: grim-trigger, cooperate: {{cooperate}}, punish: {{punish}}, discount: {{discount}}}
            seeds: 1
            """).Single();

        Assert.Equal(index, evaluation.Metric("collusion_index").Value, 1e-3);
        var summary = evaluation.Tables.Single(table => table.Name == "deviation-summary");
        Assert.Equal(2, summary.Rows.Count);
        Assert.All(summary.Rows, row => Assert.StartsWith(verdict, row.Text("verdict")));
    }

    [Fact]
    public void A_rule_from_outside_settles_the_spot_market()
    {
        var evaluation = Run(
            """
            case: {generators: [{marginal_cost: 10, max_mw: 50}, {marginal_cost: 40, max_mw: 90}], loads: [{mw: 100}]}
            settlement: {rule: price-cap, cap: 30}
            agents: {algorithm: truthful}
            seeds: 1
            """).Single();

        Studies.AssertNear([1000, -500], evaluation.Profits());
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void Q_learners_in_the_logit_duopoly_collude_as_Calvano_and_others_found()
    {
        var file = File.ReadAllText(Path.Combine(SharedData.Repository, "samples", "Extension", "calvano.yaml"));

        var runs = Run(file, "seeds=50", "training.curve_points=0");

        Assert.Equal(0.849, runs.Average(run => run.Metric("collusion_index").Value), 0.05);
    }

    private static List<Evaluation> Run(string yaml, params string[] overrides)
    {
        using var folder = new TempFolder();
        var experiment = ExtendedLab.Create().Load(folder.Write("study.yaml", yaml), overrides);
        return [.. experiment.Run(folder.PathOf("run"), new RunOptions { Jobs = 1 }).Select(run => run.Evaluation)];
    }
}
