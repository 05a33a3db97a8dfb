using System.Text.Json.Nodes;
using BidLab.Environments.Stages;
using BidLab.Markets;
using BidLab.Markets.Files;
using BidLab.Training.Experiments;
using BidLab.Training.Results;
using BidLab.Training.Runs;

namespace BidLab.Training.Equilibria;

/// <summary>One line of a mixed strategy, with its action as reports show it. Stages count from 1.</summary>
internal sealed record SupportPoint(int Stage, double[] Action, double Probability);

/// <summary>An equilibrium of a variant or, if its kind is none, the nearest point found.</summary>
/// <param name="Variant">The variant's name.</param>
/// <param name="Number">Its position among the variant's equilibria, from 0.</param>
/// <param name="Found">What was found.</param>
/// <param name="Supports">By player, what it plays in each stage.</param>
internal sealed record VariantEquilibrium(
    string Variant, int Number, Equilibrium Found, IReadOnlyList<SupportPoint[]> Supports)
{
    public bool IsEquilibrium => Found.Kind != EquilibriumKind.None;

    /// <summary>An item of summary.json's <c>runs</c>, whose seed is the number.</summary>
    public JsonObject ToJson()
    {
        var run = Summary.Run(Variant, Number, Found.Evaluation);
        run["converged"] = IsEquilibrium;
        run["kind"] = SettingKey.Word(Found.Kind);
        foreach (var (player, support) in run["players"]!.AsArray().Zip(Supports))
        {
            player!["support"] = new JsonArray([.. support.Select(point => new JsonObject
            {
                ["stage"] = point.Stage,
                ["action"] = new JsonArray([.. point.Action.Select(value => Summary.Number(value))]),
                ["probability"] = point.Probability,
            })]);
        }

        return run;
    }
}

internal static class VariantEquilibria
{
    public static IReadOnlyList<VariantEquilibrium> Solve(
        Variant variant, int? starts, Action<int, int>? progress = null)
    {
        using var created = variant.CreateGame();
        if (created is not StagedGame game || game.Players.Count == 0)
        {
            var cause = created.Players.Count == 0
                ? "has no players. Name some in offers.players."
                : $"uses the {variant.MarketName} market, where each step changes the next, so only learning finds its "
                    + "equilibria. Use 'bidlab run', which reports their gap.";
            throw new InputException(variant.Market.Place, $"variant '{variant.Name}' {cause}");
        }

        var solver = new EquilibriumSolver(game, variant.Training.GapTolerance) { Starts = starts };
        var found = solver.Solve(RunSeeds.Evaluation(0), progress);
        var hasCartel = found[0].Kind != EquilibriumKind.None && !game.IsSlow;
        var references = hasCartel ? References.WithCartel(game, found[0]) : [];
        return
        [
            .. found.Select((one, number) => new VariantEquilibrium(
                variant.Name,
                number,
                one with { Evaluation = Collusion.AddTo(one.Evaluation, references) },
                [.. game.Players.Select((_, player) => Support(game, one, player))])),
        ];
    }

    private static SupportPoint[] Support(StagedGame game, Equilibrium equilibrium, int player) =>
    [
        .. equilibrium.Stages.SelectMany((profile, stage) => profile.Strategies[player].Select(
            choice => new SupportPoint(stage + 1, game.Describe(player, choice.Action), choice.Probability))),
    ];
}
