using System.Text.Json;
using System.Text.Json.Nodes;
using BidLab.Environments.Results;
using BidLab.Training.Folders;

namespace BidLab.Training.Results;

/// <summary>The form of <c>summary.json</c>. It holds no times or paths, so equal runs give equal bytes.</summary>
internal static class Summary
{
    private static readonly JsonSerializerOptions Layout = new(StoredJson.Options) { WriteIndented = true };

    public static string Text(StudyResults results) => Text(
        results.Variants.SelectMany(variant => variant.Runs.Select(run => Run(variant, run, results.GapTolerance))),
        results.Changes);

    public static string Text(IEnumerable<JsonObject> runs, params IReadOnlyList<string> changes)
    {
        var summary = new JsonObject { ["format"] = StoredJson.Format, ["runs"] = new JsonArray([.. runs]) };
        if (changes.Count > 0)
        {
            summary.Insert(1, "changed_settings", new JsonArray([.. changes.Select(change => (JsonNode)change)]));
        }

        return summary.ToJsonString(Layout) + "\n";
    }

    /// <summary>One item of <c>runs</c>, to which a caller may add keys.</summary>
    public static JsonObject Run(string variant, int seed, Evaluation evaluation) => new()
    {
        ["variant"] = variant,
        ["seed"] = seed,
        ["metrics"] = new JsonObject(evaluation.AllMetrics
            .DistinctBy(value => value.Metric.Key)
            .Select(value => KeyValuePair.Create(value.Metric.Key, Number(value.Value)))),
        ["players"] = new JsonArray([.. evaluation.Players.Select(Player)]),
        ["nash_gap_is_lower_bound"] = evaluation.GapIsLowerBound,
        ["warnings"] = new JsonArray([.. evaluation.Warnings.Select(warning => (JsonNode)warning)]),
    };

    /// <summary>A number, or null where it is not finite. Adding zero turns -0 into 0.</summary>
    public static JsonNode? Number(double? value) => value is { } x && double.IsFinite(x) ? x + 0.0 : null;

    /// <summary>The format that a summary states, or null if it is damaged.</summary>
    public static int? FormatOf(string text)
    {
        try
        {
            return (int?)JsonNode.Parse(text)?["format"];
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException)
        {
            return null;
        }
    }

    /// <summary>Whether the gap is within a tolerance. Where nobody profits, nobody must be able to gain.</summary>
    public static bool HasConverged(Evaluation evaluation, double tolerance) => evaluation.NashGap is { } gap
        ? gap <= tolerance
        : evaluation.Players.All(player => player.BestResponseGain <= 1e-9);

    private static JsonObject Run(VariantResults variant, RunResult result, double tolerance)
    {
        var run = Run(variant.Name, result.Seed, result.Evaluation ?? new Evaluation([], []));
        run["status"] = result.Evaluation is null ? "failed" : "finished";
        run["converged"] = result.Evaluation is { } evaluation && HasConverged(evaluation, tolerance);
        if (result.Evaluation is null)
        {
            run["failure"] = result.Failure;
        }
        else
        {
            run["episodes"] = result.Curve is [.., var last] ? last.Episode : 0;
        }

        return run;
    }

    private static JsonObject Player(PlayerResult player) => new()
    {
        ["name"] = player.Name,
        ["profit"] = Number(player.Profit),
        ["best_response_gain"] = Number(player.BestResponseGain),
        ["mean_action"] = new JsonArray([.. player.MeanAction.Select(value => Number(value))]),
    };
}
