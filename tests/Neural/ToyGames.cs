using BidLab.Environments;
using BidLab.Markets;

namespace BidLab.Tests.Neural;

/// <summary>A one-shot game, repeated. Players observe a number that tells them nothing.</summary>
internal sealed class RepeatedGame : IEnvironment
{
    private readonly Func<double[][], int, double> _payoff;
    private readonly StepResult _result;
    private readonly Rng _rng = new(0);
    private int _step;

    public RepeatedGame(Space[] actions, Func<double[][], int, double> payoff)
    {
        _payoff = payoff;

        // Observations differ in size, so that padding is always exercised.
        Players = [.. actions.Select((space, i) => new Player($"P{i + 1}", new BoxSpace(1 + (i % 2), 0, 900), space))];
        _result = new StepResult(Players);
    }

    public IReadOnlyList<Player> Players { get; set; }

    public int StepsPerEpisode { get; init; } = 10;

    /// <summary>
    /// Cournot: the price is 100 less the total quantity. With n firms, firm i sells (100 + Σc) / (n + 1) - c_i.
    /// </summary>
    public static RepeatedGame Cournot(double[] costs, double money = 1) => new(
        [.. costs.Select(_ => new BoxSpace(1, 0, 160.0 / costs.Length))],
        (actions, i) => money * actions[i][0] * (100 - actions.Sum(action => action[0]) - costs[i]));

    public StepResult Reset(long seed)
    {
        _rng.Reseed(seed);
        _step = 0;
        Array.Clear(_result.Rewards);
        return Observe();
    }

    public StepResult Step(double[][] actions)
    {
        for (var i = 0; i < actions.Length; i++)
        {
            Assert.True(Players[i].Actions.Contains(actions[i]));
            _result.Rewards[i] = _payoff(actions, i);
        }

        _step++;
        return Observe();
    }

    private StepResult Observe()
    {
        foreach (var observation in _result.Observations)
        {
            observation[0] = 400 + (100 * _rng.NextDouble());
        }

        _result.Truncated = _step == StepsPerEpisode;
        return _result;
    }
}

/// <summary>
/// One player, in episodes of one step. Action 0 earns 100 and leads to the poor state; action 1 earns nothing and
/// leads to the rich state, where each step pays 400 more. Investing pays only to a learner that looks past the
/// episode's end.
/// </summary>
internal sealed class InvestmentGame : IEnvironment
{
    private readonly bool _terminates;
    private readonly StepResult _result;

    public InvestmentGame(bool terminates)
    {
        _terminates = terminates;
        _result = new StepResult(Players);
    }

    public IReadOnlyList<Player> Players { get; } = [new("P1", new BoxSpace(1, 0, 1), new DiscreteSpace(2))];

    public int StepsPerEpisode => 1;

    public StepResult Reset(long seed)
    {
        _result.Observations[0][0] = seed % 2;
        (_result.Rewards[0], _result.Terminated, _result.Truncated) = (0, false, false);
        return _result;
    }

    public StepResult Step(double[][] actions)
    {
        _result.Rewards[0] = (400 * _result.Observations[0][0]) + (100 * (1 - actions[0][0]));
        _result.Observations[0][0] = actions[0][0];
        (_result.Terminated, _result.Truncated) = (_terminates, !_terminates);
        return _result;
    }
}
