using System.ComponentModel.DataAnnotations;
using BidLab.Environments;
using BidLab.Environments.Stages;
using BidLab.Markets.Cases;
using BidLab.Markets.Spot;

namespace Library;

/// <summary>Each unit chooses one markup for all periods, and is paid its nodal price less a levy.</summary>
internal sealed record LevyMarket : Market
{
    /// <summary>The share of revenue that is taken: the key <c>market.levy</c>.</summary>
    [Range(0.0, 1.0)]
    public double Levy { get; init; }

    public override Game CreateGame(GameSetup setup) => new LevyGame(new Auction(setup.Case, Levy));

    private sealed class Auction(Case system, double levy) : StageGame
    {
        private readonly EconomicDispatch _dispatch = new(system);

        public override IReadOnlyList<Player> Players { get; } =
            [.. system.Generators.Select(unit => new Player(unit.Name, new BoxSpace(1, 0, 1), new BoxSpace(1, 1, 2)))];

        public override int SearchBudget => 100;

        public override long Payoffs(double[][] actions, Span<double> profits)
        {
            profits.Clear();
            for (var period = 0; period < system.Periods; period++)
            {
                var offers = system.Generators.Select((unit, g) => unit.MarginalCost(period).Times(actions[g][0]));
                var cleared = _dispatch.Clear(period, [.. offers]);
                foreach (var (g, unit) in system.Generators.Index())
                {
                    var revenue = (1 - levy) * cleared.Prices[unit.Bus] * cleared.DispatchMw[g];
                    profits[g] += system.PeriodHours * (revenue - unit.HourlyCost(period, cleared.DispatchMw[g]));
                }
            }

            return 0;
        }
    }

    // An episode is one auction, before which the players see nothing.
    private sealed class LevyGame(Auction auction) : StagedGame
    {
        public override IReadOnlyList<Player> Players => auction.Players;

        public override int StepsPerEpisode => 1;

        public override StepResult Reset(long seed) => new(Players);

        public override StepResult Step(double[][] actions)
        {
            var result = new StepResult(Players) { Terminated = true };
            auction.Payoffs(actions, result.Rewards);
            return result;
        }

        public override IReadOnlyList<StageGame> Stages(long seed) => [auction];

        protected override IReadOnlyList<Play> Rollout(Policy policy, IReadOnlyList<StageGame> stages, long seed)
        {
            var actions = NewActions();
            policy(Reset(seed), actions);
            return [new Play(auction, actions, Weight: 1)];
        }

        protected override Measurement Measure(IReadOnlyList<Play> plays, Detail detail) => new([]);
    }
}
