namespace BidLab.Environments.Stages;

/// <summary>Finds the strategies that a mixed policy plays in each stage of a game.</summary>
internal static class MixedRollout
{
    /// <summary>
    /// A policy without memory has one profile in each stage. One that reacts to what was drawn has several, weighted
    /// by how often they come up.
    /// </summary>
    public static List<Profile> Profiles(
        StagedGame game, MixedPolicy policy, IReadOnlyList<StageGame> stages, long seed, Detail detail)
    {
        var drawn = new DrawnPolicy(policy, game.Players.Count, seed);
        var behind = new Dictionary<double[][], Strategy[]>(ReferenceEqualityComparer.Instance);
        void Act(StepResult seen, double[][] actions)
        {
            drawn.Act(seen, actions);
            behind[actions] = drawn.Strategies;
        }

        var found = stages.ToDictionary(stage => stage, _ => new List<Profile>());
        var (rollouts, most) = (0, detail == Detail.Full ? Math.Clamp(200 / stages.Count, 2, 24) : 1);
        do
        {
            foreach (var play in game.Rollout(Act, stages, seed))
            {
                var profile = behind.TryGetValue(play.Actions, out var strategies)
                    ? new Profile(play.Stage, strategies, play.Weight)
                    : Profile.Pure(play.Stage, play.Actions, play.Weight);
                Add(found[play.Stage], profile);
            }

            rollouts++;
        }
        while (rollouts < most && drawn.HasMixed && (rollouts < 2 || found.Values.Any(profiles => profiles.Count > 1)));

        return [.. stages.SelectMany(stage => found[stage]).Select(one => one with { Weight = one.Weight / rollouts })];
    }

    private static void Add(List<Profile> profiles, Profile profile)
    {
        var same = profiles.FindIndex(
            known => known.Strategies.Zip(profile.Strategies).All(pair => pair.First.IsLike(pair.Second)));
        if (same < 0)
        {
            profiles.Add(profile);
        }
        else
        {
            profiles[same] = profiles[same] with { Weight = profiles[same].Weight + profile.Weight };
        }
    }
}
