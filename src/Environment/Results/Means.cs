namespace BidLab.Environments.Results;

/// <summary>Expectations over the results of several plays, whose weights sum to 1.</summary>
internal static class Means
{
    /// <summary>A metric that is not defined in some plays is the mean over the others.</summary>
    public static IReadOnlyList<MetricValue> Of(
        IReadOnlyList<IReadOnlyList<MetricValue>> plays, IReadOnlyList<double> weights) =>
    [
        .. plays.Zip(weights)
            .SelectMany(play => play.First.Select(value => (value.Metric, value.Value, Weight: play.Second)))
            .GroupBy(cell => cell.Metric, cell => (cell.Value, cell.Weight))
            .Select(cells => cells.Key.Of(Mean(cells))),
    ];

    /// <summary>
    /// Averages the numbers of the rows that have the same words. A table whose rows differ between plays has no mean,
    /// and stays that of the first play; the ledger is the exception, since its entries add up.
    /// </summary>
    public static IReadOnlyList<ResultTable> Of(
        IReadOnlyList<IReadOnlyList<ResultTable>> plays, IReadOnlyList<double> weights)
    {
        ResultTable MeanTable(ResultTable first)
        {
            var tables = plays.Select(play => play.FirstOrDefault(table => table.Name == first.Name)).ToList();
            return tables.Contains(null) ? first
                : first.Name == StandardTables.LedgerName ? Ledger(tables!, weights)
                : tables.TrueForAll(table => Words(table!).SequenceEqual(Words(first))) ? Cells(tables!, weights)
                : first;
        }

        return [.. plays[0].Select(MeanTable)];
    }

    private static double? Mean(IEnumerable<(double? Value, double Weight)> cells)
    {
        var known = cells.Where(cell => cell.Value is not null).ToList();
        return known.Count == 0 ? null
            : known.TrueForAll(cell => cell.Value == known[0].Value) ? known[0].Value
            : known.Sum(cell => cell.Value * cell.Weight) / known.Sum(cell => cell.Weight);
    }

    private static IEnumerable<string> Words(ResultTable table) =>
        table.Rows.Select(row => string.Join('\n', row.Cells.OfType<string>()));

    private static ResultTable Cells(List<ResultTable> tables, IReadOnlyList<double> weights)
    {
        var mean = new ResultTable(tables[0].Name, tables[0].Columns);
        foreach (var (r, row) in tables[0].Rows.Index())
        {
            mean.Add([.. row.Cells.Select((cell, c) =>
                cell as string ?? (object?)Mean(tables.Zip(weights, (t, w) => (t.Rows[r].Cells[c] as double?, w))))]);
        }

        return mean;
    }

    private static ResultTable Ledger(List<ResultTable> tables, IReadOnlyList<double> weights)
    {
        var mean = new ResultTable(tables[0].Name, tables[0].Columns);
        var entries = tables.Zip(weights)
            .SelectMany(play => play.First.Rows.Select(row => (Row: row, Weight: play.Second)))
            .GroupBy(e => (e.Row.Number("period"), e.Row.Text("payer"), e.Row.Text("payee"), e.Row.Text("product")))
            .OrderBy(entry => entry.Key.Item1);
        foreach (var entry in entries)
        {
            var (period, payer, payee, product) = entry.Key;
            var mwh = entry.Sum(one => one.Weight * one.Row.Number("mwh"));
            var amount = entry.Sum(one => one.Weight * one.Row.Number("amount"));
            mean.Add(period, payer, payee, product, mwh, Math.Abs(mwh) > 1e-9 ? amount / mwh : 0, amount);
        }

        return mean;
    }
}
