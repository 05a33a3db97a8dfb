using System.Numerics;

namespace BidLab.Agents.Neural;

/// <summary>
/// A managed copy of a <see cref="StackedNetwork"/>, for one observation at a time. A pass through Torch would cost
/// many times more than clearing the market does.
/// </summary>
internal sealed class ActingCopy
{
    private readonly StackedNetwork _source;
    private readonly LayerShape[] _layers;
    private readonly float[] _parameters;
    private readonly float[][] _signals;

    public ActingCopy(StackedNetwork source)
    {
        _source = source;
        _layers = source.Shape.Layers();

        // The spare room lets the last vector of a row run past the row's end.
        var spare = Vector<float>.Count;
        _parameters = new float[source.Shape.Parameters + spare];
        _signals = [.. _layers.Select(layer => new float[layer.Outputs + spare])];
        Refresh();
    }

    /// <summary>Takes over the source's present weights.</summary>
    public void Refresh() => Workspace.Download(_source.Parameters, _parameters);

    /// <summary>One agent's outputs, until the next call.</summary>
    public ReadOnlySpan<float> Forward(int agent, ReadOnlySpan<float> inputs)
    {
        for (var i = 0; i < _layers.Length; i++)
        {
            Apply(_layers[i], agent, inputs, _signals[i], isHidden: i < _layers.Length - 1);
            inputs = _signals[i].AsSpan(0, _layers[i].Outputs);
        }

        return inputs;
    }

    private void Apply(LayerShape layer, int agent, ReadOnlySpan<float> inputs, float[] outputs, bool isHidden)
    {
        var (parameters, width) = (_parameters, layer.Outputs);
        for (var column = 0; column < width; column += Vector<float>.Count)
        {
            var sum = new Vector<float>(parameters, layer.BiasesAt + (agent * width) + column);
            var at = layer.WeightsAt + (agent * layer.Inputs * width) + column;
            foreach (var input in inputs)
            {
                sum += new Vector<float>(parameters, at) * input;
                at += width;
            }

            (isHidden ? HardSwish(sum) : sum).CopyTo(outputs, column);
        }
    }

    private static Vector<float> HardSwish(Vector<float> x) =>
        x * Vector.ClampNative(x + new Vector<float>(3), Vector<float>.Zero, new Vector<float>(6)) / 6f;
}
