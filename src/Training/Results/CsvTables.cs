using BidLab.Environments.Results;
using BidLab.Markets.Files;
using BidLab.Markets.Files.Tables;

namespace BidLab.Training.Results;

/// <summary>The tidy tables of a run folder. Every row starts with its variant and seed.</summary>
internal static class CsvTables
{
    public static void Write(StudyResults results, string folder)
    {
        var runs = results.Variants.SelectMany(variant => variant.Runs.Select(run => (variant, run))).ToList();
        Write(Path.Combine(folder, "metrics.csv"), runs.Select(r => Keyed(r, Metrics(r.run))));
        Write(Path.Combine(folder, "players.csv"), runs.Select(r => Keyed(r, Players(r.variant, r.run))));
        Write(Path.Combine(folder, "curves.csv"), runs.Select(r => Keyed(r, Curves(r.run))));

        var details = runs.SelectMany(r => (r.run.Evaluation?.Tables ?? []).Select(table => Keyed(r, table)));
        foreach (var parts in details.GroupBy(part => part.Table.Name))
        {
            Write(Path.Combine(folder, "tables", $"{SafeName.Of(parts.Key)}.csv"), parts);
        }
    }

    private static Part Keyed((VariantResults Variant, RunResult Run) key, ResultTable table) =>
        new(key.Variant.Name, key.Run.Seed, table);

    private static ResultTable Metrics(RunResult run)
    {
        var table = new ResultTable("metrics", "metric", "value");
        foreach (var value in run.Evaluation?.AllMetrics ?? [])
        {
            table.Add(value.Metric.Key, value.Value);
        }

        return table;
    }

    private static ResultTable Players(VariantResults variant, RunResult run)
    {
        var players = run.Evaluation?.Players ?? [];
        var actions = players.Select(player => player.MeanAction.Count).DefaultIfEmpty().Max();
        var table = new ResultTable("players", ["player", "algorithm", .. PlayerColumns(actions)]);
        foreach (var player in players)
        {
            var algorithm = variant.Players.FirstOrDefault(info => info.Name == player.Name)?.Algorithm;
            table.Add([player.Name, algorithm, .. PlayerCells(player, actions)]);
        }

        return table;
    }

    private static ResultTable Curves(RunResult run)
    {
        var actions = run.Curve.SelectMany(point => point.Players)
            .Select(p => p.MeanAction.Count).DefaultIfEmpty().Max();
        var table = new ResultTable("curves", ["episode", "nash_gap", "player", .. PlayerColumns(actions)]);
        foreach (var point in run.Curve)
        {
            foreach (var player in point.Players)
            {
                table.Add([point.Episode, point.NashGap, player.Name, .. PlayerCells(player, actions)]);
            }
        }

        return table;
    }

    private static string[] PlayerColumns(int actions) =>
        ["profit", "best_response_gain", .. Enumerable.Range(1, actions).Select(i => $"mean_action_{i}")];

    private static object?[] PlayerCells(PlayerResult player, int actions) =>
    [
        player.Profit,
        player.BestResponseGain,
        .. player.MeanAction.Cast<object>(),
        .. new object?[actions - player.MeanAction.Count],
    ];

    // Variants may give a table different columns, so the file has all of them.
    private static void Write(string path, IEnumerable<Part> parts)
    {
        var listed = parts.ToList();
        var columns = listed.SelectMany(part => part.Table.Columns).Distinct().ToList();
        List<object?[]> rows = [["variant", "seed", .. columns]];
        foreach (var (variant, seed, table) in listed)
        {
            var positions = columns.Select(column => table.Columns.ToList().IndexOf(column)).ToList();
            foreach (var row in table.Rows)
            {
                rows.Add([variant, seed, .. positions.Select(at => at < 0 ? null : row.Cells[at])]);
            }
        }

        AtomicFile.WriteText(path, Csv.Text(rows));
    }

    private sealed record Part(string Variant, int Seed, ResultTable Table);
}
