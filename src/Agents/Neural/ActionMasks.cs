using static TorchSharp.torch;

namespace BidLab.Agents.Neural;

/// <summary>
/// Which entries of the agents' action codes are used, and how. Each mask is shaped [agent, 1, width].
/// </summary>
/// <param name="Box">1 for a dimension of a box.</param>
/// <param name="Choice">1 for a discrete choice.</param>
/// <param name="LogitOffset">Added to logits, it leaves padding no probability.</param>
internal sealed record ActionMasks(Tensor Box, Tensor Choice, Tensor LogitOffset)
{
    /// <summary>
    /// The squared distance of outputs beyond [-1, 1]. As a penalty, it keeps a clipped action or a sure choice near
    /// enough to come back, and unlike a tanh it lets the bounds themselves be played.
    /// </summary>
    public static Tensor Overshoot(Tensor outputs) => outputs.BeyondOne().Squared().sum(dim: 2, keepdim: true);

    /// <summary>The log-probabilities of discrete choices.</summary>
    public Tensor LogSoftmax(Tensor outputs) =>
        LogitOffset.add(outputs, Scalars.Of(ActionCoding.LogitsPerOutput)).log_softmax(2);
}
