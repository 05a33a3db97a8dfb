using BidLab.Environments;
using BidLab.Environments.Results;
using BidLab.Environments.Stages;
using BidLab.Markets;

namespace Extension;

/// <summary>Two firms set prices again and again, and each remembers the last pair.</summary>
internal sealed class LogitGame : RepeatedGame
{
    private static readonly Metric MeanPrice = new("mean_price", "Mean price", "money");

    private readonly LogitMarket _market;
    private readonly Round _round;
    private readonly StepResult _result;
    private int _step;

    public LogitGame(LogitMarket market, GameSetup setup)
        : base(setup)
    {
        _market = market;
        var lastPrices = new BoxSpace(2, market.LowPrice, market.HighPrice);
        var ownPrice = new BoxSpace(1, market.LowPrice, market.HighPrice);
        var firm = new Player("A", lastPrices, ownPrice)
        {
            States = market.Prices * market.Prices,
            ActionLevels = market.Prices,
            ActionLabels = ["price"],
        };
        _round = new Round(market, [firm, firm with { Name = "B" }]);
        _result = new StepResult(Players);
    }

    public override IReadOnlyList<Player> Players => _round.Players;

    // The game never ends, so episodes only mark where a checkpoint may be written.
    public override int StepsPerEpisode => 50_000;

    public override StepResult Reset(long seed)
    {
        var rng = new Rng(seed);
        return Open(Players[0].Actions.Sample(rng)[0], Players[1].Actions.Sample(rng)[0]);
    }

    public override StepResult Step(double[][] actions)
    {
        _round.Payoffs(actions, _result.Rewards);
        Show(actions[0][0], actions[1][0]);
        _result.Truncated = ++_step == StepsPerEpisode;
        return _result;
    }

    public override IReadOnlyList<StageGame> Stages(long seed) => [_round];

    protected override IReadOnlyList<Playthrough> Playthroughs(IReadOnlyList<StageGame> stages) =>
        [new Playthrough(stages, () => Open(_market.HighPrice, _market.HighPrice), Step)];

    protected override Measurement Measure(IReadOnlyList<Play> plays, Detail detail) =>
        new([MeanPrice.Of(plays.Sum(play => play.Weight * play.Actions.Average(action => action[0])))]);

    private StepResult Open(double first, double second)
    {
        (_step, _result.Truncated) = (0, false);
        Array.Clear(_result.Rewards);
        Show(first, second);
        return _result;
    }

    // Each firm sees its own last price, and then its rival's.
    private void Show(double first, double second)
    {
        (_result.Observations[0][0], _result.Observations[0][1]) = (first, second);
        (_result.Observations[1][0], _result.Observations[1][1]) = (second, first);
        _result.States[0] = (Level(first) * _market.Prices) + Level(second);
        _result.States[1] = (Level(second) * _market.Prices) + Level(first);
    }

    private int Level(double price) =>
        (int)Math.Round((price - _market.LowPrice) / (_market.HighPrice - _market.LowPrice) * (_market.Prices - 1));

    private sealed class Round(LogitMarket market, Player[] players) : StageGame
    {
        public override IReadOnlyList<Player> Players => players;

        // Profit is smooth everywhere, so the whole game is one regime.
        public override bool HasRegimes => true;

        // share = exp((quality - price) / mu) / (1 + the sum of that over both firms).
        public override long Payoffs(double[][] actions, Span<double> profits)
        {
            var first = Math.Exp((market.Quality - actions[0][0]) / market.Differentiation);
            var second = Math.Exp((market.Quality - actions[1][0]) / market.Differentiation);
            profits[0] = (actions[0][0] - market.Cost) * first / (1 + first + second);
            profits[1] = (actions[1][0] - market.Cost) * second / (1 + first + second);
            return 0;
        }
    }
}
