namespace BidLab.Environments;

/// <summary>
/// The optional part of an environment's contract: what a player's other actions would have earned in the step just
/// played, against what its rivals did in it. It tells nothing of their actions, costs or rewards.
/// </summary>
public interface IHindsight
{
    /// <summary>Writes the reward that each of some actions would have brought.</summary>
    /// <param name="player">Who asks.</param>
    /// <param name="line">The line on which the actions lie.</param>
    /// <param name="positions">Their positions on it, from 0 to 1, in rising order.</param>
    /// <param name="rewards">One for each position.</param>
    /// <param name="nextStates">
    /// Unless empty, the player's <see cref="StepResult.States"/> after the step as it was played. An environment in
    /// which a player's action changes its own next state rewrites the entry of each position.
    /// </param>
    void Rewards(
        int player, ActionLine line, ReadOnlySpan<double> positions, Span<double> rewards, Span<int> nextStates);
}
