using static TorchSharp.torch;

namespace BidLab.Agents.Neural;

/// <summary>
/// A separate network for each agent, evaluated together: a layer is one batched matrix product, from
/// [agent, sample, input] to [agent, sample, output]. All weights are views of one flat buffer.
/// </summary>
/// <remarks>
/// Hidden units are hard swish. It is piecewise quadratic, as profit is, so a critic's slope varies smoothly near a
/// best response; and it needs no exponential, which would take most of an update's time.
/// </remarks>
internal sealed class StackedNetwork
{
    private readonly Workspace _workspace;

    /// <summary>Views a buffer as a network. No gradient reaches its weights.</summary>
    public StackedNetwork(Workspace workspace, NetworkShape shape, Tensor parameters)
    {
        _workspace = workspace;
        Shape = shape;
        Parameters = parameters;
        Layers = [.. shape.Layers().Select(layer => (
            View(layer.WeightsAt, layer.Inputs, layer.Outputs), View(layer.BiasesAt, 1, layer.Outputs)))];
    }

    public NetworkShape Shape { get; }

    public Tensor Parameters { get; }

    public (Tensor Weights, Tensor Biases)[] Layers { get; }

    public Tensor Forward(Tensor inputs, Tensor? tiles = null)
    {
        var signal = tiles is null ? inputs : cat([inputs, tiles], dim: 2);
        foreach (var (weights, biases) in Layers.AsSpan(..^1))
        {
            signal = nn.functional.hardswish(signal.bmm(weights).AddInPlace(biases));
        }

        return signal.bmm(Layers[^1].Weights).AddInPlace(Layers[^1].Biases);
    }

    /// <summary>A copy with its own weights, as a target network.</summary>
    public StackedNetwork Clone() => new(_workspace, Shape, _workspace.KeepAsState(Parameters.clone()));

    /// <summary>The soft update: θ' ← (1 - τ) θ' + τ θ.</summary>
    public void MoveTowards(StackedNetwork source, double rate) =>
        Parameters.mul_(Scalars.Of(1 - rate)).add_(source.Parameters, Scalars.Of(rate));

    /// <summary>Changes the last layer so that each agent's outputs y become factor * y + shift.</summary>
    public void RescaleOutputs(Tensor factor, Tensor shift)
    {
        Layers[^1].Weights.mul_(factor);
        Layers[^1].Biases.mul_(factor).AddInPlace(shift);
    }

    private Tensor View(int start, int rows, int columns) => _workspace.Keep(
        Parameters.narrow(0, start, Shape.Agents * rows * columns).view(Shape.Agents, rows, columns).detach());
}
