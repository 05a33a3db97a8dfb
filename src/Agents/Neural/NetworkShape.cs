namespace BidLab.Agents.Neural;

/// <summary>One layer of every agent's network, and where its numbers lie in the flat buffer.</summary>
/// <param name="Inputs">The width before the layer.</param>
/// <param name="Outputs">The width after it.</param>
/// <param name="WeightsAt">The start of the weights, [agent, input, output].</param>
/// <param name="BiasesAt">The start of the biases, [agent, output].</param>
internal readonly record struct LayerShape(int Inputs, int Outputs, int WeightsAt, int BiasesAt);

/// <summary>The sizes of one network per agent, each with two hidden layers.</summary>
internal sealed record NetworkShape(int Agents, int Inputs, int HiddenUnits, int Outputs)
{
    /// <summary>The inputs that come from <see cref="ObservationTiles"/>, after the others.</summary>
    public int Tiles { get; init; }

    public long Parameters =>
        Agents * (((Inputs + Tiles + 1L) * HiddenUnits) + ((HiddenUnits + 1L) * (HiddenUnits + Outputs)));

    public LayerShape[] Layers()
    {
        int[] widths = [Inputs + Tiles, HiddenUnits, HiddenUnits, Outputs];
        var layers = new LayerShape[widths.Length - 1];
        var at = 0;
        for (var i = 0; i < layers.Length; i++)
        {
            layers[i] = new LayerShape(widths[i], widths[i + 1], at, at + (Agents * widths[i] * widths[i + 1]));
            at = layers[i].BiasesAt + (Agents * widths[i + 1]);
        }

        return layers;
    }
}
