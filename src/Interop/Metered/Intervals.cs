using System.Globalization;

namespace BidLab.Interop.Metered;

/// <summary>The intervals that are settled: those from the first meter reading to the last.</summary>
/// <param name="Starts">On the local clock.</param>
/// <param name="Step">The length of each.</param>
/// <param name="HasOffsets">Whether the starts are true moments, and not just clock times.</param>
internal sealed record Intervals(DateTimeOffset[] Starts, TimeSpan Step, bool HasOffsets)
{
    public int Count => Starts.Length;

    /// <summary>A moment as statements and messages write it.</summary>
    public static string Show(DateTimeOffset moment, bool withOffset) => moment.ToString(
        (moment.Second == 0 ? "yyyy-MM-dd HH:mm" : "yyyy-MM-dd HH:mm:ss") + (withOffset ? "zzz" : ""),
        CultureInfo.InvariantCulture);

    public string Show(int interval) => Show(Starts[interval], HasOffsets);

    /// <summary>The same span in intervals that each join several of these.</summary>
    public Intervals Joined(int count) =>
        this with { Starts = [.. Starts.Where((_, interval) => interval % count == 0)], Step = Step * count };
}
