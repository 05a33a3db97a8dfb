using static TorchSharp.torch;

namespace BidLab.Agents.Neural;

/// <summary>Replayed steps, each part shaped [agent, sample, width].</summary>
/// <param name="Observations">What the agent saw, scaled.</param>
/// <param name="Actions">What it chose, as its algorithm codes it.</param>
/// <param name="Rewards">What it earned, in money.</param>
/// <param name="Next">What it saw next.</param>
/// <param name="GoesOn">0 where the game terminated, else 1. A truncated game goes on.</param>
/// <param name="SameEpisode">0 where the episode ended in either way, else 1.</param>
internal sealed record Batch(
    Tensor Observations, Tensor Actions, Tensor Rewards, Tensor Next, Tensor GoesOn, Tensor SameEpisode);
