using BidLab.Markets;

namespace BidLab.Environments;

/// <summary>Checks that an environment keeps the contract that learners and checkpoints rely on.</summary>
public static class Conformance
{
    /// <summary>
    /// Plays a few random episodes. Returns what is wrong, which is nothing if the environment conforms.
    /// </summary>
    /// <param name="environment">The environment. Any episode under way is ended.</param>
    /// <param name="episodes">How many episodes to play, each of them twice.</param>
    public static IReadOnlyList<string> Check(IEnvironment environment, int episodes = 2)
    {
        var faults = new List<string>();
        var counts = environment.Players.CountBy(player => player.Name);
        if (counts.FirstOrDefault(name => name.Value > 1).Key is { } repeated)
        {
            faults.Add($"Two players are named {repeated}.");
        }

        faults.AddRange(environment.Players.SelectMany(SeatFaults));
        var first = Enumerable.Range(0, episodes).Select(seed => Play(environment, seed, faults)).ToList();
        for (var seed = 0; seed < episodes; seed++)
        {
            if (!Play(environment, seed, faults).SequenceEqual(first[seed]))
            {
                faults.Add("The same seed and actions gave another episode. Reset must forget all that came before.");
            }
        }

        return [.. faults.Distinct()];
    }

    private static IEnumerable<string> SeatFaults(Player player)
    {
        if (player.ActionLabels is { } labels && labels.Count != player.Actions.Size)
        {
            yield return $"{player.Name} needs one label for each dimension of its action.";
        }

        if (player.ActionAtMarkup is { } atMarkup && !player.Actions.Contains(atMarkup(1)))
        {
            yield return $"The truthful action of {player.Name} is outside its action space.";
        }
    }

    // Returns every number that the episode showed.
    private static List<double> Play(IEnvironment environment, int seed, List<string> faults)
    {
        var (rng, shown) = (new Rng(seed), new List<double>());
        var result = environment.Reset(seed);
        if (result.EpisodeEnded || result.Rewards.Any(reward => reward != 0))
        {
            faults.Add("Reset must give no reward, and an episode that has not ended.");
        }

        for (var step = 0; ; step++)
        {
            faults.AddRange(ResultFaults(environment.Players, result));
            shown.AddRange(result.Observations.SelectMany(seen => seen));
            shown.AddRange(result.Rewards);
            shown.AddRange(result.States.Select(state => (double)state));
            if (result.EpisodeEnded || step == environment.StepsPerEpisode)
            {
                break;
            }

            double[][] actions = [.. environment.Players.Select(player => player.Actions.Sample(rng))];
            double[] sent = [.. actions.SelectMany(action => action)];
            result = environment.Step(actions);
            if (!sent.SequenceEqual(actions.SelectMany(action => action)))
            {
                faults.Add("Step changed the actions that it was given.");
            }
        }

        if (result.Terminated == result.Truncated)
        {
            faults.Add("Within StepsPerEpisode steps an episode must be terminated or truncated, and not both.");
        }

        return shown;
    }

    private static IEnumerable<string> ResultFaults(IReadOnlyList<Player> players, StepResult result)
    {
        foreach (var (seat, player) in players.Index())
        {
            if (!player.Observations.Contains(result.Observations[seat]))
            {
                yield return $"An observation of {player.Name} is outside its space.";
            }

            if (result.States[seat] < 0 || result.States[seat] >= player.States)
            {
                yield return $"A state of {player.Name} is not between 0 and States - 1.";
            }

            if (!double.IsFinite(result.Rewards[seat]))
            {
                yield return $"A reward of {player.Name} is not finite.";
            }
        }
    }
}
