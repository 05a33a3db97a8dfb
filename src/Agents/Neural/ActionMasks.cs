using static TorchSharp.torch;

namespace BidLab.Agents.Neural;

/// <summary>Which entries of the agents' action codes are used, and how. Each mask is shaped [agent, 1, width].</summary>
/// <param name="Box">1 for a dimension of a box.</param>
/// <param name="Choice">1 for a discrete choice.</param>
/// <param name="LogitOffset">Added to logits, it leaves padding no probability.</param>
internal sealed record ActionMasks(Tensor Box, Tensor Choice, Tensor LogitOffset)
{
    public Tensor LogSoftmax(Tensor outputs) => outputs.add(LogitOffset).log_softmax(2);

    /// <summary>
    /// The squared distance of outputs beyond a box's bounds, where actions are clipped. As a penalty, it keeps a policy
    /// near enough to come back, and unlike a tanh it lets the bounds themselves be played.
    /// </summary>
    public Tensor Overshoot(Tensor outputs) =>
        nn.functional.softshrink(outputs, 1).square().mul(Box).sum(dim: 2, keepdim: true);
}
