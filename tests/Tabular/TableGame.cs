using BidLab.Agents;
using BidLab.Environments;

namespace BidLab.Tests.Tabular;

/// <summary>
/// A small stochastic game given by a rule: (state, actions) to (next state or null at the end, rewards).
/// </summary>
internal sealed class TableGame : IEnvironment
{
    private readonly Func<int, double[], (int? Next, double[] Rewards)> _rule;
    private readonly StepResult _result;
    private int _step;

    public TableGame(int players, Space actions, int states, Func<int, double[], (int?, double[])> rule)
    {
        var observations = new BoxSpace(1, 0, 1);
        Players =
        [
            .. Enumerable.Range(1, players).Select(i => new Player($"P{i}", observations, actions) { States = states }),
        ];
        _rule = rule;
        _result = new StepResult(Players);
    }

    public IReadOnlyList<Player> Players { get; }

    public int StepsPerEpisode { get; init; } = 10;

    /// <summary>A repeated game in which the second player loses what the first wins.</summary>
    public static TableGame ZeroSum(params double[][] payoffs) => new(2, new DiscreteSpace(payoffs.Length), 1, (_, a) =>
    {
        var payoff = payoffs[(int)a[0]][(int)a[1]];
        return (0, [payoff, -payoff]);
    });

    public StepResult Reset(long seed)
    {
        _step = 0;
        Array.Clear(_result.States);
        Array.Clear(_result.Rewards);
        (_result.Terminated, _result.Truncated) = (false, false);
        return _result;
    }

    public StepResult Step(double[][] actions)
    {
        var (next, rewards) = _rule(_result.States[0], [.. actions.Select(action => action[0])]);
        Array.Fill(_result.States, next ?? 0);
        rewards.CopyTo(_result.Rewards, 0);
        _result.Terminated = next is null;
        _result.Truncated = ++_step == StepsPerEpisode && next is not null;
        return _result;
    }

    public IAgentTeam NewTeam(Algorithm algorithm, long steps, double discount = 0, long seed = 1) =>
        algorithm.CreateTeam(new TeamSetup(Players, [.. Enumerable.Range(0, Players.Count)], steps, discount, seed));

    public IAgentTeam Train(Algorithm algorithm, long steps, double discount = 0, long seed = 1)
    {
        var team = NewTeam(algorithm, steps, discount, seed);
        Play(team, steps);
        return team;
    }

    public void Play(IAgentTeam team, long steps)
    {
        var runner = new EpisodeRunner(this, [team]);
        for (var done = 0L; done < steps; done += _step)
        {
            runner.Train(done);
        }
    }

    public double[] Frozen(IAgentTeam team, int state = 0)
    {
        var seen = new StepResult(Players);
        Array.Fill(seen.States, state);
        double[][] actions = [.. Players.Select(_ => new double[1])];
        team.Act(seen, actions, explore: false);
        return [.. actions.Select(action => action[0])];
    }
}
