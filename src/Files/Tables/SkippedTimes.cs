namespace BidLab.Markets.Files.Tables;

/// <summary>Leaves out the blank rows that many exports keep for the hour that clocks skip in spring.</summary>
internal static class SkippedTimes
{
    /// <summary>The table without the rows whose time does not exist and whose value is blank.</summary>
    public static Table LeaveOut(Table table, TableColumn values, TimeSpan? usualStep = null)
    {
        if (table.Settings.TimeZone is null || !values.Cells.Any(TableColumn.IsMissing))
        {
            return table;
        }

        var skipped = table.Inputs.Once((table, usualStep, nameof(SkippedTimes)), () => Find(table, usualStep));
        var blank = skipped.FindAll(row => TableColumn.IsMissing(values[row]));
        if (blank.Count == 0)
        {
            return table;
        }

        table.Inputs.Notice(
            table.PlaceOf(blank[0]),
            $"clocks skip this time in {table.Settings.TimeZone}, so the blank rows for it are left out.");
        return table.Inputs.Once((table, string.Join(' ', blank)), () => table.Without(blank.ToHashSet().Contains));
    }

    // An interval that is stamped with its end may be labelled by either side of the change.
    private static List<int> Find(Table table, TimeSpan? usualStep)
    {
        if (TimeColumns.Find(table) is not { } columns)
        {
            return [];
        }

        var (clock, written) = (new LocalClock(table.Settings), new WrittenTimes(table, columns, usualStep));
        var back = written.MarkEnds ? written.Step.GetValueOrDefault() : TimeSpan.Zero;
        var isSkipped = written.Times.Select((time, _) => written.HasDates
            && (clock.Moments(time.Local, time.Offset) is [] || clock.Moments(time.Local - back, time.Offset) is []));
        return [.. Enumerable.Range(0, table.RowCount).Where(row => isSkipped[row])];
    }
}
