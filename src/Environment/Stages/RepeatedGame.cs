using BidLab.Environments.Results;

namespace BidLab.Environments.Stages;

/// <summary>A way to play a cycle of stages without end and without randomness, for judging frozen policies.</summary>
/// <param name="Stages">The cycle, such as the hours of a day, or the one stage of a simple game.</param>
/// <param name="Open">Starts before the first stage, and gives what the players see.</param>
/// <param name="Advance">Plays the next stage, and gives the players' profits and what they see next.</param>
public sealed record Playthrough(
    IReadOnlyList<StageGame> Stages, Func<StepResult> Open, Func<double[][], StepResult> Advance);

/// <summary>
/// Stages repeated for ever, by players who may remember. Policies are judged after a warm-up, over the cycle that they
/// settle into. With a discount factor above zero, the evaluation also tests whether a deviation is punished.
/// </summary>
public abstract class RepeatedGame(GameSetup setup) : StagedGame
{
    private const int WarmUpSteps = 120;

    // Play may cycle over several passes, and this many steps hold a whole number of most short cycles.
    private const int JudgedSteps = 12;

    /// <inheritdoc/>
    public override Evaluation Evaluate(Policy policy, long seed, Detail detail) =>
        WithDeviations(base.Evaluate(policy, seed, detail), policy, seed, detail);

    /// <inheritdoc/>
    public override Evaluation EvaluateMixed(MixedPolicy policy, long seed, Detail detail)
    {
        // A response to a deviation would drown in the draws, so that test follows the likeliest actions.
        var strategies = new Strategy[Players.Count];
        void Likeliest(StepResult seen, double[][] actions)
        {
            policy(seen, strategies);
            foreach (var (strategy, action) in strategies.Zip(actions))
            {
                strategy.Likeliest().CopyTo(action, 0);
            }
        }

        return WithDeviations(base.EvaluateMixed(policy, seed, detail), Likeliest, seed, detail);
    }

    /// <summary>
    /// Plays a policy from the opening until any memory of the opening has faded, and stops between passes.
    /// </summary>
    internal StepResult WarmUp(Playthrough playthrough, Policy policy)
    {
        var (seen, actions) = (playthrough.Open(), NewActions());
        for (var step = 0; step < Passes(WarmUpSteps, playthrough) * playthrough.Stages.Count; step++)
        {
            policy(seen, actions);
            seen = playthrough.Advance(actions);
        }

        return seen;
    }

    /// <summary>The cycles in which the stages are played: each stage in exactly one.</summary>
    protected internal abstract IReadOnlyList<Playthrough> Playthroughs(IReadOnlyList<StageGame> stages);

    /// <inheritdoc/>
    protected internal override IReadOnlyList<Play> Rollout(Policy policy, IReadOnlyList<StageGame> stages, long seed)
    {
        var plays = new List<Play>();
        foreach (var playthrough in Playthroughs(stages))
        {
            var seen = WarmUp(playthrough, policy);
            var (passes, first) = (Passes(JudgedSteps, playthrough), plays.Count);
            foreach (var stage in Enumerable.Repeat(playthrough.Stages, passes).SelectMany(pass => pass))
            {
                var play = new Play(stage, NewActions(), stage.Weight / passes);
                policy(seen, play.Actions);
                seen = playthrough.Advance(play.Actions);
                if (plays.FindIndex(first, earlier => IsRepeat(earlier, play)) is >= 0 and var repeated)
                {
                    plays[repeated] = plays[repeated] with { Weight = plays[repeated].Weight + play.Weight };
                }
                else
                {
                    plays.Add(play);
                }
            }
        }

        return plays;
    }

    private Evaluation WithDeviations(Evaluation evaluation, Policy policy, long seed, Detail detail) =>
        detail == Detail.Full && setup.Discount is > 0 and var discount && Players.Count > 1
            ? ForcedDeviation.AddTo(evaluation, this, Playthroughs(Stages(seed))[0], policy, discount)
            : evaluation;

    private static int Passes(int steps, Playthrough playthrough) =>
        (steps + playthrough.Stages.Count - 1) / playthrough.Stages.Count;

    private static bool IsRepeat(Play earlier, Play play) =>
        earlier.Stage == play.Stage && earlier.Actions.Zip(play.Actions).All(p => Strategy.AreNear(p.First, p.Second));
}
