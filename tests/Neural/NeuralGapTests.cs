using BidLab.Environments;
using BidLab.Training;
using BidLab.Training.Experiments;

namespace BidLab.Tests.Neural;

/// <summary>Default settings, judged by global best responses.</summary>
[Trait("Speed", "Slow")]
public sealed class NeuralGapTests
{
    // The manual's table gives these bounds beside the measured gaps.
    [Theory]
    [InlineData("maddpg", 5, 1e-5)]
    [InlineData("matd3", 1, 1e-5)]
    [InlineData("ddpg", 1, 1e-3)]
    [InlineData("ppo", 1, 3e-4)]
    [InlineData("dqn", 1, 1e-2)]
    public void Learners_come_close_to_equilibrium_in_both_reference_games(string algorithm, int seeds, double mostGap)
    {
        foreach (var game in new[] { "three-bus", "thirty-bus" })
        {
            Assert.All(Gaps($"{{case: {game}, agents: {algorithm}}}", seeds), gap => Assert.InRange(gap, 0, mostGap));
        }
    }

    [Theory]
    [InlineData(0.001)]
    [InlineData(1000)]
    public void The_same_defaults_serve_another_game_at_any_price_scale(double scale)
    {
        // A capped unit, a marginal one and one that is priced out, on a single node.
        var experiment = FormattableString.Invariant($$"""
            case:
              generators:
                - {marginal_cost: {{12 * scale}}, marginal_cost_slope: {{0.05 * scale}}, max_mw: 60}
                - {marginal_cost: {{20 * scale}}, marginal_cost_slope: {{0.1 * scale}}, max_mw: 400}
                - {marginal_cost: {{26 * scale}}, marginal_cost_slope: {{0.06 * scale}}, max_mw: 400}
                - {marginal_cost: {{70 * scale}}, marginal_cost_slope: {{0.1 * scale}}, max_mw: 100}
              loads:
                - {max_price: {{90 * scale}}, price_slope: {{0.2 * scale}}}
            """);

        Assert.InRange(Gaps(experiment, seeds: 1).Single(), 0, 2e-3);
    }

    [Fact]
    public void The_defaults_find_the_load_at_which_a_flat_unit_becomes_pivotal()
    {
        // Up to 600 MW either learner can serve the load alone, so both must offer their cost. Beyond that one of them
        // should offer just under 70, and the other little enough that undercutting it does not pay.
        var load = Enumerable.Range(0, 240)
            .Select(t => 650 + (int)((250 * Math.Sin(t / 4.0)) + (100 * Math.Sin(t))));
        var experiment = $$"""
            case:
              generators:
                - {marginal_cost: 30, max_mw: 600}
                - {marginal_cost: 30, max_mw: 600}
                - {marginal_cost: 70, max_mw: 2000}
              loads:
                - {mw: [{{string.Join(", ", load)}}]}
            offers: {players: [G1, G2]}
            """;

        Assert.InRange(Gaps(experiment, seeds: 1).Single(), 0, 0.1);
    }

    [Theory]
    [InlineData("maddpg")]
    [InlineData("dqn")]
    public void Storage_is_scheduled_well_after_a_fifth_of_the_usual_training(string algorithm)
    {
        var experiment = $$"""
            case: baran-wu-day
            market: {type: feeder}
            settlement: {rule: time-of-use}
            agents: {{algorithm}}
            training: {episodes: 2500}
            """;

        Assert.InRange(Gaps(experiment, seeds: 1).Single(), 0, 0.01);
    }

    private static IEnumerable<double> Gaps(string experiment, int seeds)
    {
        using var folder = new TempFolder();
        var variant = new Lab().Load(folder.Write("experiment.yaml", experiment)).Variants[0];
        for (var seed = 0; seed < seeds; seed++)
        {
            using var game = variant.CreateGame();
            using var agents = variant.CreateAgents(game.Players, seed);
            var runner = agents.RunnerOn(game);
            for (var episode = 0; episode < variant.Episodes; episode++)
            {
                runner.Train(RunSeeds.Episode(seed, episode));
            }

            yield return agents.Evaluate(game, seed, Detail.Full).NashGap.Value;
        }
    }
}
