using BidLab.Markets.Files.Tables;

namespace BidLab.Markets.Cases.SeriesTables;

/// <summary>Leaves out the rows that operators publish beside a series' regular ones, and says so.</summary>
internal static class ExtraRows
{
    private static readonly TimeSpan DispatchStep = TimeSpan.FromMinutes(5);

    /// <summary>The rows that remain, of some in the order of the file.</summary>
    public static List<int> LeaveOut(List<int> rows, RowTimes times, Table table)
    {
        // CAISO closes a day without dates with the next midnight.
        if (!times.HasDates && rows is [var first, .., var before, var last]
            && times.Starts[first].TimeOfDay == TimeSpan.Zero
            && times.Starts[last] == times.Starts[first]
            && times.Starts[before] + times.Step == times.Starts[first].AddDays(1))
        {
            table.Inputs.Notice(table.PlaceOf(last), "the closing 00:00 starts the next day, and is left out.");
            return rows[..^1];
        }

        // NYISO adds a row whenever it dispatches between two of its five-minute runs.
        bool IsBetween(int row) => times.Starts[row].Ticks % DispatchStep.Ticks != 0;
        if (times.Step == DispatchStep && rows.FindAll(IsBetween) is [var extra, ..] extras
            && extras.Count < rows.Count / 2)
        {
            table.Inputs.Notice(
                table.PlaceOf(extra),
                $"rows that fall between the five-minute steps are left out: {extras.Count}, from this one on.");
            return rows.FindAll(row => !IsBetween(row));
        }

        return rows;
    }
}
