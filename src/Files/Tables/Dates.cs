namespace BidLab.Markets.Files.Tables;

/// <summary>
/// Reads a column of dates, deciding once for all its cells whether the day or the month comes first.
/// </summary>
internal static class Dates
{
    /// <summary>The day and the rest of each cell, or null for a blank that is allowed.</summary>
    /// <param name="table">The table.</param>
    /// <param name="column">Its column of dates or time stamps.</param>
    /// <param name="isSeries">Whether days are expected to follow one another, which may settle their order.</param>
    /// <param name="allowBlank">Whether a cell may be blank.</param>
    public static Coded<(DateTime Day, StampText Text)?> Read(
        Table table, TableColumn column, bool isSeries, bool allowBlank = false)
    {
        var texts = Coded.Of(table.RowCount, row => column[row]).Select((cell, row) => StampText.Parse(cell) switch
        {
            { Date: not null } text => text,
            _ when allowBlank && cell.Length == 0 => null,
            _ => throw new InputException(
                column.PlaceOf(row), $"{column.Describe(row)}, but must be a date. Write it like 2024-03-31 14:00."),
        });
        var order = table.Settings.DateOrder ?? Order(texts, table, column, isSeries);
        return texts.Select((text, row) => text is null
            ? ((DateTime, StampText)?)null
            : (text.Day(order) ?? throw new InputException(
                column.PlaceOf(row),
                $"{column.Describe(row)}, but there is no such day. Correct it"
                + (text.Order is null ? $", or set date_order if it is not {SettingKey.Word(order)}." : ".")), text));
    }

    private static DateOrder Order(Coded<StampText?> texts, Table table, TableColumn column, bool isSeries)
    {
        var open = texts.Values.OfType<StampText>().Where(text => text.Order is null).ToList();
        if (ShownBy(open) is { } shown)
        {
            return shown;
        }

        var doubtful = open.Find(text => text.Day(DateOrder.DayFirst) != text.Day(DateOrder.MonthFirst));
        if (doubtful is null || open.All(text => text.IsDotted))
        {
            return DateOrder.DayFirst;
        }

        var row = texts.FirstRows[texts.Values.Index().First(text => text.Item == doubtful).Index];
        var elsewhere = table.Columns
            .Where(other => other != column && StampText.Parse(other[row]) is { Date: not null, Order: null })
            .SelectMany(other => other.Cells.Distinct().Select(StampText.Parse).OfType<StampText>());
        if (ShownBy(elsewhere) is { } shownElsewhere)
        {
            return shownElsewhere;
        }

        DateOrder[] orders = [DateOrder.DayFirst, DateOrder.MonthFirst];
        if (isSeries && orders.Where(order => AreConsecutive(open, order)).ToList() is [var only])
        {
            table.Inputs.Notice(
                column.PlaceOf(row),
                $"dates are read {SettingKey.Word(only)}, which makes the days consecutive. If not, set date_order.");
            return only;
        }

        if (OfPublisher(table) is var (publisher, usual))
        {
            table.Inputs.Notice(
                table.Place,
                $"dates are read {SettingKey.Word(usual)}, as {publisher} writes them. If not, set date_order.");
            return usual;
        }

        throw new InputException(
            column.PlaceOf(row),
            $"{column.Describe(row)}, and nothing shows whether the day or the month comes first. "
            + "Set date_order to day-first or month-first.");
    }

    // PTID is NYISO's number for a place, and MTU is ENTSO-E's market time unit.
    private static (string Name, DateOrder Order)? OfPublisher(Table table) =>
        table.Columns.Any(column => column.Name == "PTID") ? ("NYISO", DateOrder.MonthFirst)
        : table.Columns.Any(column => Header.Stem(column.Name) == "mtu") ? ("ENTSO-E", DateOrder.DayFirst)
        : null;

    private static DateOrder? ShownBy(IEnumerable<StampText> texts) => texts
        .Select(text => (text.Day(DateOrder.DayFirst), text.Day(DateOrder.MonthFirst)) switch
        {
            (not null, null) => DateOrder.DayFirst,
            (null, not null) => DateOrder.MonthFirst,
            _ => (DateOrder?)null,
        })
        .FirstOrDefault(order => order is not null);

    private static bool AreConsecutive(List<StampText> texts, DateOrder order)
    {
        var days = texts.Select(text => text.Day(order)).OfType<DateTime>().Distinct().ToList();
        return (days.Max() - days.Min()).Days == days.Count - 1;
    }
}
