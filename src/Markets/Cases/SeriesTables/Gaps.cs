using BidLab.Markets.Files;

namespace BidLab.Markets.Cases.SeriesTables;

/// <summary>Fills the missing values of a series as the user asked.</summary>
internal static class Gaps
{
    /// <summary>Before the first value and after the last, the nearest one holds, unless gaps are zero.</summary>
    public static List<TimedValue> Fill(
        List<(DateTimeOffset Start, double? Value)> points, GapFilling? filling, Place table, string column)
    {
        var known = Enumerable.Range(0, points.Count).Where(position => points[position].Value is not null).ToList();
        if (known.Count == 0 && filling != GapFilling.Zero)
        {
            throw new InputException(table, $"the column '{column}' has no numbers on the days taken. Add some.");
        }

        double Filled(int position)
        {
            var next = ~known.BinarySearch(position);
            var (before, after) = (known[Math.Max(next - 1, 0)], known[Math.Min(next, known.Count - 1)]);
            var (from, to) = (points[before].Value!.Value, points[after].Value!.Value);
            return filling == GapFilling.Previous || before == after
                ? from
                : from + ((to - from) * (position - before) / (after - before));
        }

        return
        [
            .. points.Select((point, position) =>
                new TimedValue(point.Start, point.Value ?? (filling == GapFilling.Zero ? 0 : Filled(position)))),
        ];
    }
}
