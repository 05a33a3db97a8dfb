using BidLab.Markets.Files;
using BidLab.Markets.Files.Tables;

namespace BidLab.Markets.Cases.SeriesTables;

/// <summary>The value of a series over the interval that starts at a moment.</summary>
internal readonly record struct TimedValue(DateTimeOffset Start, double Value);

/// <summary>
/// Brings an unbroken series to the market's period: a finer one is averaged, and a coarser one held.
/// </summary>
internal static class Resampling
{
    public static (double[] Values, DateTimeOffset[] Starts) ToPeriods(
        List<TimedValue> points, TimeSpan step, TimeSpan period, LocalClock clock, Place table)
    {
        if (points.Count * (step / period) > Limits.Periods)
        {
            throw new InputException(table, $"the series has over {Limits.Periods} periods. Set first_day and days.");
        }

        if (!double.IsInteger(step / period) && !double.IsInteger(period / step))
        {
            throw new InputException(
                table,
                $"rows are {step.TotalMinutes} minutes apart, which does not fit periods of {period.TotalMinutes}. "
                + "Change period_minutes.");
        }

        var periods = step >= period
            ? Hold(points, (int)(step / period), period, clock)
            : Average(points, step, period, table);
        return ([.. periods.Select(point => point.Value)], [.. periods.Select(point => point.Start)]);
    }

    private static List<TimedValue> Hold(
        List<TimedValue> points, int times, TimeSpan period, LocalClock clock) =>
    [
        .. from point in points
           from part in Enumerable.Range(0, times)
           select point with { Start = clock.Show(point.Start + (part * period)) },
    ];

    private static List<TimedValue> Average(
        List<TimedValue> points, TimeSpan step, TimeSpan period, Place table)
    {
        var rowsPerPeriod = (int)(period / step);
        if (points.Count % rowsPerPeriod != 0 || !double.IsInteger(points[0].Start.TimeOfDay / period))
        {
            throw new InputException(
                table,
                $"the rows from {points[0].Start:HH:mm} to {points[^1].Start + step:HH:mm} "
                + $"do not fill whole periods of {period.TotalMinutes} minutes. "
                + "Complete the first and last, or set stamps to end if times mark ends.");
        }

        return [.. points.Chunk(rowsPerPeriod).Select(rows => rows[0] with { Value = rows.Average(row => row.Value) })];
    }
}
