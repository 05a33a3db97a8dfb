namespace BidLab.Environments;

/// <summary>What every game checks at the start of a step.</summary>
internal static class StepChecks
{
    public static StepResult Running(StepResult? last) => last is { EpisodeEnded: false }
        ? last
        : throw new InvalidOperationException("No episode is under way. Call Reset first.");

    public static void InSpaces(IReadOnlyList<Player> players, double[][] actions)
    {
        if (actions.Length != players.Count)
        {
            throw new ArgumentException($"{players.Count} actions are needed, one per player.", nameof(actions));
        }

        for (var player = 0; player < actions.Length; player++)
        {
            if (!players[player].Actions.Contains(actions[player]))
            {
                throw Outside(players[player], actions[player]);
            }
        }
    }

    private static ArgumentException Outside(Player player, double[] action) => new(
        $"The action [{string.Join(", ", action)}] of {player.Name} is outside its space, which runs from "
        + $"[{string.Join(", ", player.Actions.Low)}] to [{string.Join(", ", player.Actions.High)}].");
}
