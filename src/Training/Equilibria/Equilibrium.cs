using BidLab.Environments;
using BidLab.Environments.Results;
using BidLab.Environments.Stages;

namespace BidLab.Training.Equilibria;

internal enum EquilibriumKind
{
    /// <summary>Nobody mixes, and nobody gains by deviating.</summary>
    Pure,

    /// <summary>Somebody mixes, and the gap is within the tolerance.</summary>
    Mixed,

    /// <summary>Nobody mixes, and the gap is within the tolerance but not zero.</summary>
    Approximate,

    /// <summary>The best point found, whose gap is above the tolerance: not an equilibrium.</summary>
    None,
}

/// <summary>A profile for each stage of a game, and what they come to together.</summary>
internal sealed record Equilibrium(IReadOnlyList<Profile> Stages, Evaluation Evaluation, EquilibriumKind Kind)
{
    public static Equilibrium Of(StagedGame game, IReadOnlyList<Profile> stages, double tolerance, Detail detail)
    {
        var gains = game.Players.Select((_, player) => stages.Sum(stage => stage.Stage.Weight * stage.Gains[player]));
        var evaluation = game.Score([.. stages.SelectMany(stage => stage.Plays())], [.. gains], detail) with
        {
            GapIsLowerBound = stages.SelectMany(stage => stage.Responses).Any(response => !response.IsExact),
            Tables = [],
        };
        var gap = evaluation.NashGap ?? stages.Max(stage => stage.Gap);
        var kind = gap > tolerance ? EquilibriumKind.None
            : !stages.All(stage => stage.IsPure) ? EquilibriumKind.Mixed
            : gap <= Profile.ExactGap ? EquilibriumKind.Pure
            : EquilibriumKind.Approximate;
        return new Equilibrium(stages, evaluation, kind);
    }
}
