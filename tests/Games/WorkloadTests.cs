using BidLab.Environments;
using BidLab.Environments.Results;

namespace BidLab.Tests.Games;

public class WorkloadTests
{
    [Theory]
    [InlineData("{case: three-bus}", false)]
    [InlineData("{case: {base: three-bus, periods: 2, generators: [{name: G2, ramp_up_mw_per_hour: 20}]}}", true)]
    [InlineData(
        "{case: {generators: [{name: G, max_mw: 9, marginal_cost: 1}], loads: [{name: D, mw: 5}]}, "
        + "market: {type: reserve}}",
        true)]
    [InlineData("{case: three-bus, market: {type: blocks}}", true)]
    public void Searches_are_short_where_a_payoff_runs_a_solver(string yaml, bool isSolverBound) =>
        Assert.Equal(isSolverBound, Studies.Variant(yaml).Workload.IsSolverBound);

    [Theory]
    [InlineData(100, true)]
    [InlineData(int.MaxValue, false)]
    public void A_game_from_outside_gets_short_searches_by_capping_its_training(int cap, bool isSolverBound)
    {
        using var game = new Capped(cap);

        Assert.Equal(isSolverBound, game.Workload.IsSolverBound);
    }

    private sealed class Capped(int cap) : Game
    {
        public override int MaxDefaultEpisodes => cap;

        public override IReadOnlyList<Player> Players => [];

        public override int StepsPerEpisode => 1;

        public override StepResult Reset(long seed) => new(Players);

        public override StepResult Step(double[][] actions) => new(Players);

        public override Evaluation Evaluate(Policy policy, long seed, Detail detail) => new([], []);
    }
}
