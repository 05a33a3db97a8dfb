using BidLab.Environments.Results;
using BidLab.Reports.Content;
using BidLab.Training.Statistics;

namespace BidLab.Reports.Sections;

/// <summary>How the rows of one seed become one number.</summary>
internal enum Combine
{
    Mean,
    Sum,
    Min,
    Max,
}

/// <summary>
/// The rows of one table of one variant, seed by seed. Rows combine within a seed first, then over seeds.
/// </summary>
internal sealed class SeedRows(IReadOnlyList<IReadOnlyList<ResultRow>> seeds)
{
    public IEnumerable<ResultRow> All => seeds.SelectMany(rows => rows);

    /// <summary>The first seed's rows alone, for what makes no sense as an average.</summary>
    public SeedRows FirstSeed => new([.. seeds.Take(1)]);

    public SeedRows Where(Func<ResultRow, bool> keep) => new([.. seeds.Select(rows => rows.Where(keep).ToArray())]);

    public SeedRows Where(string column, string text) => Where(row => row.Text(column) == text);

    /// <summary>The rows for each value of a column, in the order of first appearance.</summary>
    public IReadOnlyList<(string Key, SeedRows Rows)> By(string column)
    {
        ILookup<string, ResultRow>[] groups = [.. seeds.Select(rows => rows.ToLookup(row => row.Text(column)))];
        var keys = groups.SelectMany(seed => seed.Select(group => group.Key)).Distinct();
        return [.. keys.Select(key => (key, new SeedRows([.. groups.Select(seed => seed[key].ToArray())])))];
    }

    /// <summary>One number per seed from a column, and their mean and interval; null if there are no rows.</summary>
    public Estimate? Value(string column, Combine combine = Combine.Mean) =>
        Estimate.Of(seeds.Select(rows => Combined(rows.Select(row => row.Number(column)), combine)));

    /// <summary>
    /// One column against another: at each x the mean over seeds, in a band from the least seed to the greatest.
    /// </summary>
    public IReadOnlyList<ChartPoint> Curve(string x, string y, Combine combine = Combine.Mean) =>
        Curve(x, row => row.Number(y), combine);

    /// <inheritdoc cref="Curve(string, string, Combine)"/>
    public IReadOnlyList<ChartPoint> Curve(string x, Func<ResultRow, double> y, Combine combine = Combine.Mean) =>
    [
        .. seeds
            .SelectMany(rows => rows.GroupBy(row => row.Number(x), y))
            .GroupBy(group => group.Key, group => Combined(group, combine), ChartPoint.Spanning)
            .OrderBy(point => point.X),
    ];

    /// <summary>A <see cref="Curve(string, string, Combine)"/> whose values hold until the next.</summary>
    public LineSeries Steps(string name, string x, string y) => new(name, Curve(x, y)) { Steps = true };

    /// <summary>
    /// The rows in their order, each averaged with its like in other seeds: for a curve with upright parts.
    /// </summary>
    public IReadOnlyList<ChartPoint> Path(string x, string y) =>
    [
        .. seeds.SelectMany(rows => rows.Index()).GroupBy(entry => entry.Index, entry => entry.Item)
            .Select(
                alike => ChartPoint.Spanning(alike.Average(row => row.Number(x)), alike.Select(row => row.Number(y)))),
    ];

    /// <summary>A point for each value of a text column, with its 95% interval: for bars or dots.</summary>
    public IReadOnlyList<ChartPoint> Categories(string category, string y, Combine combine = Combine.Mean) =>
        [.. By(category).Select(group => ChartPoint.At(group.Key, group.Rows.Value(y, combine)))];

    /// <summary>The cells of a <see cref="HeatMap"/>, averaged over seeds.</summary>
    public IReadOnlyList<ChartPoint> Cells(string x, string row, string value) =>
    [
        .. By(row).SelectMany(group =>
            group.Rows.Curve(x, value).Select(point => new ChartPoint(point.X, point.Y) { Category = group.Key })),
    ];

    private static double Combined(IEnumerable<double> numbers, Combine combine)
    {
        double[] values = [.. numbers.Where(double.IsFinite)];
        return values.Length == 0 ? double.NaN : combine switch
        {
            Combine.Sum => values.Sum(),
            Combine.Min => values.Min(),
            Combine.Max => values.Max(),
            _ => values.Average(),
        };
    }
}
