using BidLab.Environments.Results;

namespace BidLab.Environments;

/// <summary>Frozen, noise-free behaviour: writes each player's action, given what that player sees.</summary>
public delegate void Policy(StepResult seen, double[][] actions);

/// <summary>Frozen behaviour that may mix: gives each player's strategy, given what that player sees.</summary>
public delegate void MixedPolicy(StepResult seen, Strategy[] strategies);

/// <summary>How much work an evaluation may do.</summary>
public enum Detail
{
    /// <summary>For a point of a training curve: a coarse best-response search, and no tables.</summary>
    Quick,

    /// <summary>For the result of a run.</summary>
    Full,
}

/// <summary>An environment that can also judge how it is played. One instance serves one run, on one thread.</summary>
public abstract class Game : IEnvironment, IDisposable
{
    /// <inheritdoc/>
    public abstract IReadOnlyList<Player> Players { get; }

    /// <inheritdoc/>
    public abstract int StepsPerEpisode { get; }

    /// <summary>
    /// For a game whose steps are slow, the most episodes to train unless the experiment says otherwise. A game that
    /// sets it also gets shorter searches for equilibria.
    /// </summary>
    public virtual int MaxDefaultEpisodes => int.MaxValue;

    /// <summary>The discount factor of learners that are given none: 0 unless actions change later payoffs.</summary>
    public virtual double DefaultDiscount => 0;

    /// <summary>Whether a player's next state follows from its own action, whatever its rivals do.</summary>
    internal virtual bool PlayersMoveAlone => false;

    /// <summary>What a step's payoffs cost. A game from outside can only tell by capping its training.</summary>
    internal virtual Workload Workload => new(Payoff: 0.2) { IsSolverBound = MaxDefaultEpisodes < int.MaxValue };

    /// <inheritdoc/>
    public abstract StepResult Reset(long seed);

    /// <inheritdoc/>
    public abstract StepResult Step(double[][] actions);

    /// <summary>
    /// Plays a policy and measures the outcome and each player's gain from deviating alone. It ends any episode under
    /// way. Random draws depend only on the seed, so variants are compared on common random numbers.
    /// </summary>
    public abstract Evaluation Evaluate(Policy policy, long seed, Detail detail);

    /// <summary>
    /// As <see cref="Evaluate"/>, in expectation over a policy that mixes. By default it averages some draws of the
    /// policy, in each of which a deviator knows what its rivals will draw, and so may overstate the gains.
    /// </summary>
    public virtual Evaluation EvaluateMixed(MixedPolicy policy, long seed, Detail detail) =>
        DrawnPolicy.Average(this, policy, seed, detail);

    /// <summary>An array to hold one action per player.</summary>
    public double[][] NewActions() => [.. Players.Select(player => new double[player.Actions.Size])];

    /// <inheritdoc/>
    public void Dispose()
    {
        Dispose(disposing: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>Frees native solvers.</summary>
    protected virtual void Dispose(bool disposing)
    {
    }
}
