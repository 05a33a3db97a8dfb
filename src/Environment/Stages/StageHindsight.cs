namespace BidLab.Environments.Stages;

/// <summary>Hindsight on a step that was one play of a stage.</summary>
internal sealed class StageHindsight(StageGame stage) : IHindsight
{
    /// <summary>What was played.</summary>
    public double[][] Actions { get; set; } = [];

    public void Rewards(
        int player, ActionLine line, ReadOnlySpan<double> positions, Span<double> rewards, Span<int> nextStates) =>
        stage.ProfitsAlong(Actions, player, line, positions, rewards);
}
