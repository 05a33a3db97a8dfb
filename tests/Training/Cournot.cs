using BidLab.Agents;
using BidLab.Environments;
using BidLab.Environments.Results;
using BidLab.Markets;
using BidLab.Training;

namespace BidLab.Tests.Training;

/// <summary>Two firms choose quantities at no cost, and the price is <see cref="Demand"/> less their sum.</summary>
internal sealed record Cournot : Market
{
    public static Lab Lab { get; } = new Lab()
        .WithMarket<Cournot>("cournot", "A duopoly in quantities.")
        .WithAlgorithm<Climber>("climber", "Follows the slope of its reward.")
        .WithAlgorithm<Constant>("constant", "Always the same quantity.");

    /// <summary>Is told the seed of each training episode, on the thread of its run.</summary>
    public static AsyncLocal<Action<long>> OnEpisode { get; } = new();

    public double Demand { get; init; } = 9;

    public IReadOnlyList<string> Firms { get; init; } = ["A", "B"];

    public override Game CreateGame(GameSetup setup) => new CournotGame(this);

    private sealed class CournotGame : Game, IHindsight
    {
        private readonly Cournot _market;
        private readonly StepResult _result;
        private readonly Rng _rng = new(0);
        private readonly double[] _residualDemand = new double[2];
        private int _step;

        public CournotGame(Cournot market)
        {
            _market = market;
            Players =
            [
                .. market.Firms.Select(name => new Player(name, new BoxSpace(1, 0, 4), new BoxSpace(1, 0, 6))
                {
                    States = 5,
                    ActionAtMarkup = markup => [markup],
                }),
            ];
            _result = new StepResult(Players) { Hindsight = this };
        }

        public override IReadOnlyList<Player> Players { get; }

        public override int StepsPerEpisode => 4;

        public override StepResult Reset(long seed)
        {
            OnEpisode.Value?.Invoke(seed);
            _rng.Reseed(seed);
            Array.Clear(_result.Rewards);
            return Observe(0);
        }

        public override StepResult Step(double[][] actions)
        {
            var price = _market.Demand + (0.1 * _rng.NextGaussian()) - actions[0][0] - actions[1][0];
            (_result.Rewards[0], _result.Rewards[1]) = (price * actions[0][0], price * actions[1][0]);
            (_residualDemand[0], _residualDemand[1]) = (price + actions[0][0], price + actions[1][0]);
            return Observe(_step + 1);
        }

        public void Rewards(
            int player, ActionLine line, ReadOnlySpan<double> positions, Span<double> rewards, Span<int> nextStates)
        {
            for (var k = 0; k < positions.Length; k++)
            {
                var quantity = double.Lerp(line.From[0], line.To[0], positions[k]);
                rewards[k] = (_residualDemand[player] - quantity) * quantity;
            }
        }

        public override Evaluation Evaluate(Policy policy, long seed, Detail detail)
        {
            var actions = NewActions();
            policy(Observe(0), actions);
            var price = _market.Demand - actions[0][0] - actions[1][0];
            var table = new ResultTable("sales", "firm", "quantity", "note");
            table.Add(Players[0].Name, -actions[0][0], null);
            return new Evaluation([Result(0), Result(1)], [Metric.MeanPrice.Of(price)]) { Tables = [table] };

            // The best reply to q is (demand - q) / 2, and earns its square.
            PlayerResult Result(int seat)
            {
                var best = Math.Pow((_market.Demand - actions[1 - seat][0]) / 2, 2);
                var profit = price * actions[seat][0];
                return new PlayerResult(Players[seat].Name, profit, best - profit, [.. actions[seat]]);
            }
        }

        private StepResult Observe(int step)
        {
            _step = step;
            _result.Observations[0][0] = _result.Observations[1][0] = step;
            _result.States[0] = _result.States[1] = step;
            _result.Truncated = step == StepsPerEpisode;
            return _result;
        }
    }
}

/// <summary>Tries random changes of quantity, and moves towards those that earn more than usual.</summary>
internal sealed record Climber : Algorithm
{
    public double Rate { get; init; } = 0.02;

    public double Quantity { get; init; } = 1;

    public override long DefaultSteps => 401;

    public override IAgentTeam CreateTeam(TeamSetup setup) => new ClimbingTeam(setup, Quantity, Rate);
}

internal sealed record Constant : Algorithm
{
    public double Quantity { get; init; } = 2;

    public override long DefaultSteps => 0;

    public override IAgentTeam CreateTeam(TeamSetup setup) => new ClimbingTeam(setup, Quantity, rate: 0);
}

internal sealed class ClimbingTeam(TeamSetup setup, double start, double rate) : IAgentTeam
{
    private readonly Rng _rng = new(setup.Seed);

    // Each seat's quantity, then each seat's usual reward.
    private readonly double[] _state = [start, start, 0, 0];

    public void Act(StepResult seen, double[][] actions, bool explore)
    {
        foreach (var seat in setup.Seats)
        {
            var noise = explore && rate > 0 ? 0.5 * _rng.NextGaussian() : 0;
            actions[seat][0] = Math.Clamp(_state[seat] + noise, 0, 6);
        }
    }

    public void Learn(StepResult before, double[][] actions, StepResult after)
    {
        foreach (var seat in setup.Seats)
        {
            var surprise = after.Rewards[seat] - _state[2 + seat];
            _state[seat] += rate * surprise * (actions[seat][0] - _state[seat]);
            _state[2 + seat] += 0.2 * surprise;
        }
    }

    public void Save(BinaryWriter writer)
    {
        _rng.Save(writer);
        Array.ForEach(_state, writer.Write);
    }

    public void Load(BinaryReader reader)
    {
        _rng.Load(reader);
        for (var i = 0; i < _state.Length; i++)
        {
            _state[i] = reader.ReadDouble();
        }
    }

    public void Dispose()
    {
    }
}
