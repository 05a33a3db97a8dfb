using BidLab.Agents.Maddpg;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace BidLab.Benchmarks;

/// <summary>
/// The usual MADDPG update, with TorchSharp's own modules and one actor, critic and optimiser of each kind per agent.
/// It has the same sizes as ours, also skips target networks at discount 0, and evaluates each actor only once.
/// </summary>
internal sealed class PerAgentMaddpg
{
    private readonly (Sequential Network, OptimizerHelper Optimiser)[] _actors;
    private readonly (Sequential Network, OptimizerHelper Optimiser)[] _critics;
    private readonly Tensor[] _observations;
    private readonly Tensor[] _actions;
    private readonly Tensor[] _rewards;

    public PerAgentMaddpg(MaddpgAlgorithm settings, int agents, int observationSize)
    {
        var each = Enumerable.Range(0, agents).ToArray();
        _actors = [.. each.Select(_ => Learner(observationSize, settings.HiddenUnits))];
        _critics = [.. each.Select(_ => Learner(agents * (observationSize + 1), settings.CriticHiddenUnits))];
        _observations = [.. each.Select(_ => randn(settings.BatchSize, observationSize))];
        _actions = [.. each.Select(_ => randn(settings.BatchSize, 1))];
        _rewards = [.. each.Select(_ => randn(settings.BatchSize, 1))];
    }

    public void Update()
    {
        using var scope = NewDisposeScope();
        var replayed = cat([.. _observations, .. _actions], dim: 1);
        var chosen = _actors.Zip(_observations, (actor, seen) => actor.Network.forward(seen).tanh()).ToArray();
        var rivals = chosen.Select(action => action.detach()).ToArray();
        for (var agent = 0; agent < _actors.Length; agent++)
        {
            using var inner = NewDisposeScope();
            var critic = _critics[agent].Network;
            Descend(_critics[agent].Optimiser, nn.functional.mse_loss(critic.forward(replayed), _rewards[agent]));

            var joint = cat([.. _observations, .. rivals[..agent], chosen[agent], .. rivals[(agent + 1)..]], dim: 1);
            Descend(_actors[agent].Optimiser, critic.forward(joint).mean().neg());
        }
    }

    private static (Sequential, OptimizerHelper) Learner(int inputs, int hidden)
    {
        var network = nn.Sequential(
            nn.Linear(inputs, hidden), nn.Hardswish(), nn.Linear(hidden, hidden), nn.Hardswish(), nn.Linear(hidden, 1));
        return (network, optim.Adam(network.parameters(), 1e-4));
    }

    private static void Descend(OptimizerHelper optimiser, Tensor loss)
    {
        optimiser.zero_grad();
        loss.backward();
        optimiser.step();
    }
}
