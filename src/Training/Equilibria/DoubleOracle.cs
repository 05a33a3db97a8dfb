namespace BidLab.Training.Equilibria;

/// <summary>
/// Finds a mixed equilibrium: solves the game restricted to a few actions each, adds each player's best response in the
/// whole game, and repeats.
/// </summary>
internal static class DoubleOracle
{
    private const int MostRounds = 25;
    private const int MostJointActions = 3000;

    /// <summary>The profile with the least gap that was met, which may be the start.</summary>
    public static Candidate Run(Candidate start, double wantedGap)
    {
        var actions = Array.ConvertAll(start.Actions, action => new List<double[]> { action });
        var (best, current) = (start, start);
        bool CanGoOn() => best.Gap > wantedGap && Grow(actions, current) && Prune(actions, current);
        for (var round = 0; round < MostRounds && CanGoOn(); round++)
        {
            current = RestrictedGame.Solve(start.Stage, actions, precision: 1e-7);
            best = current.Gap < best.Gap ? current : best;
        }

        return best;
    }

    // Returns false if there is nothing to add.
    private static bool Grow(List<double[]>[] actions, Candidate current)
    {
        var isNew = false;
        foreach (var (player, gain) in current.Gains.Index())
        {
            if (gain.High > 0 && !actions[player].Exists(known => known.SequenceEqual(gain.Response)))
            {
                actions[player].Add(gain.Response);
                isNew = true;
            }
        }

        return isNew;
    }

    // Drops the oldest unused actions, from whoever has the most. Returns false if the game stays too large.
    private static bool Prune(List<double[]>[] actions, Candidate current)
    {
        int Unused(int player) => actions[player].FindIndex(
            0,
            actions[player].Count - 1,
            action => !current.Profile.Strategies[player].Choices.Any(choice => choice.Action.SequenceEqual(action)));

        while (actions.Aggregate(1.0, (size, own) => size * own.Count) > MostJointActions)
        {
            var players = Enumerable.Range(0, actions.Length).Where(player => Unused(player) >= 0).ToList();
            if (players.Count == 0)
            {
                return false;
            }

            var fullest = players.MaxBy(player => actions[player].Count);
            actions[fullest].RemoveAt(Unused(fullest));
        }

        return true;
    }
}
