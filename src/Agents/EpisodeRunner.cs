using BidLab.Environments;

namespace BidLab.Agents;

/// <summary>The loop between an environment and the teams that fill its seats.</summary>
public sealed class EpisodeRunner(IEnvironment environment, IReadOnlyList<IAgentTeam> teams)
{
    private readonly IAgentTeam[] _teams = [.. teams];
    private readonly StepResult _before = new(environment.Players);
    private readonly double[][] _actions = [.. environment.Players.Select(player => new double[player.Actions.Size])];
    private readonly double[] _returns = new double[environment.Players.Count];

    /// <summary>
    /// Explores and learns for one episode. Returns each player's summed reward, until the next call.
    /// </summary>
    public ReadOnlySpan<double> Train(long seed)
    {
        Array.Clear(_returns);
        var seen = environment.Reset(seed);
        while (!seen.EpisodeEnded)
        {
            _before.CopyFrom(seen);
            foreach (var team in _teams)
            {
                team.Act(_before, _actions, explore: true);
            }

            seen = environment.Step(_actions);
            foreach (var team in _teams)
            {
                team.Learn(_before, _actions, seen);
            }

            for (var player = 0; player < _returns.Length; player++)
            {
                _returns[player] += seen.Rewards[player];
            }
        }

        return _returns;
    }

    /// <summary>All teams' frozen behaviour, as a <see cref="Policy"/>.</summary>
    public void ActFrozen(StepResult seen, double[][] actions)
    {
        foreach (var team in _teams)
        {
            team.Act(seen, actions, explore: false);
        }
    }
}
