using BidLab.Environments;
using BidLab.Environments.Results;
using BidLab.Training.Equilibria;
using BidLab.Training.Results;

namespace BidLab.Reports.Cautions;

/// <summary>What came of one variant: the runs of a study, or the equilibria that were computed.</summary>
/// <param name="Name">The variant's name.</param>
/// <param name="Bounds">Null for a folder whose version did not store them.</param>
/// <param name="Outcomes">One for each run that finished, or for each equilibrium.</param>
internal sealed record Played(string Name, VariantBounds? Bounds, IReadOnlyList<Outcome> Outcomes)
{
    public static Played Of(VariantResults variant) => new(
        variant.Name,
        variant.Bounds,
        [.. variant.Runs.Select(run => run.Evaluation).OfType<Evaluation>().Select(Outcome.Of)]);
}

/// <summary>An evaluation and, by player, the actions behind it.</summary>
internal sealed record Outcome(Evaluation Evaluation, IReadOnlyList<Choice[]> Choices)
{
    public static Outcome Of(Evaluation evaluation) => new(
        evaluation,
        [
            .. evaluation.Players.Select(player =>
                player.Support?.Select(entry => entry.Choice).ToArray() ?? [new([.. player.MeanAction], 1)]),
        ]);

    public static Outcome Of(VariantEquilibrium equilibrium) => Of(equilibrium.Found.Evaluation);

    public double? ValueOf(Metric metric) =>
        Evaluation.Metrics.FirstOrDefault(value => value.Metric.Key == metric.Key)?.Value;
}
