using BidLab.Agents.Neural;
using static TorchSharp.torch;

namespace BidLab.Agents.Maddpg;

/// <summary>What a critic sees of the other agents of its team.</summary>
internal enum CriticScope
{
    Auto,
    Full,
    Summary,
    Own,
}

/// <summary>
/// Builds the critics' inputs: an agent's own observation and action, then what it sees of its rivals. Gradients flow
/// through its own action only, so that no agent is trained to serve another's profit.
/// </summary>
internal sealed class CriticView
{
    private const int MostAgentsSeenInFull = 16;

    private readonly CriticScope _scope;
    private readonly int _agents;
    private readonly Tensor? _rivalMask;

    public CriticView(Workspace workspace, CriticScope scope, int agents, int observationWidth, int actionWidth)
    {
        _agents = agents;
        _scope = scope switch
        {
            _ when agents == 1 => CriticScope.Own,
            CriticScope.Auto => agents <= MostAgentsSeenInFull ? CriticScope.Full : CriticScope.Summary,
            _ => scope,
        };
        var own = observationWidth + actionWidth;
        Width = own + _scope switch
        {
            CriticScope.Full => agents * own,
            CriticScope.Summary => own,
            _ => 0,
        };

        if (_scope == CriticScope.Full)
        {
            var mask =
                from agent in Enumerable.Range(0, agents)
                from column in Enumerable.Range(0, agents * own)
                select column / own == agent ? 0f : 1f;
            _rivalMask = workspace.Keep(workspace.Upload([.. mask], agents, 1, agents * own));
        }
    }

    public int Width { get; }

    public Tensor Inputs(Tensor observations, Tensor actions) => _scope switch
    {
        CriticScope.Full => cat([observations, actions, EveryRival(observations, actions.detach())], dim: 2),
        CriticScope.Summary => cat([observations, actions, RivalSummary(observations, actions.detach())], dim: 2),
        _ => cat([observations, actions], dim: 2),
    };

    /// <summary>All agents' observations and actions side by side, with each agent's own blanked out.</summary>
    private Tensor EveryRival(Tensor observations, Tensor actions) =>
        cat([observations, actions], dim: 2).transpose(0, 1).reshape(1, actions.size(1), -1).mul(_rivalMask!);

    /// <summary>
    /// The rivals' mean observation, and the sum of their actions over the root of their number, which keeps
    /// independent exploration of order one. Its width does not grow with the agents.
    /// </summary>
    private Tensor RivalSummary(Tensor observations, Tensor actions)
    {
        var (rivals, root) = (Scalars.Of(_agents - 1), Scalars.Of(Math.Sqrt(_agents - 1)));
        var features = cat([observations.div(rivals), actions.div(root)], dim: 2);
        return features.sum(dim: 0, keepdim: true).sub(features);
    }
}
