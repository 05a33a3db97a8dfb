using System.Numerics.Tensors;
using BidLab.Environments;
using BidLab.Environments.Stages;

namespace BidLab.Training.Equilibria;

/// <summary>A profile of one stage, with what each player earns in it and could gain by deviating alone.</summary>
internal sealed record Candidate(Profile Profile, double[] Profits, Gain[] Gains)
{
    /// <summary>Below this gap, pure strategies count as an exact equilibrium.</summary>
    public const double ExactGap = 1e-7;

    public StageGame Stage => Profile.Stage;

    public double Gap => Gains.Sum(gain => gain.High) is > 1e-9 and var gains ? gains / Profits.Sum(Math.Abs) : 0;

    /// <summary>Each player's likeliest action.</summary>
    public double[][] Actions => Profile.Likeliest();

    public static Candidate Pure(StageGame stage, double[][] actions, Detail detail) =>
        Of(Profile.Pure(stage, actions, stage.Weight), detail, budget: 0);

    /// <summary>Measures a profile, exactly if the budget allows and else from draws.</summary>
    public static Candidate Of(Profile profile, Detail detail, double budget, long seed = 0)
    {
        var profits = new double[profile.Strategies.Count];
        var draws = (int)Math.Clamp(budget / 20 / profile.Stage.Workload.Payoff, 16, 1 << 14);
        foreach (var play in (profile with { Weight = 1 }).Plays(draws, seed))
        {
            TensorPrimitives.MultiplyAdd(play.Stage.Profits(play.Actions), play.Weight, profits, profits);
        }

        return new Candidate(profile, profits, Gain.Of(profile, detail, budget, seed));
    }

    /// <summary>
    /// Whether two profiles pay the same, as far as their gaps can tell. Offers that change nothing, as at capacity,
    /// make no new equilibrium.
    /// </summary>
    public bool PaysLike(Candidate other) => Profits.Zip(other.Profits, (a, b) => Math.Abs(a - b)).Sum()
        <= (1e-3 + (5 * (Gap + other.Gap))) * Profits.Sum(Math.Abs);
}
