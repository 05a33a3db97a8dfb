namespace BidLab.Markets.Files.Tables;

/// <summary>The columns of a table that say when each row holds, found by their names or their content.</summary>
internal sealed record TimeColumns
{
    private static readonly string[] StartNames =
    [
        "start", "starttime", "intervalstart", "periodstart", "hourbeginning", "hourstart", "intervalstarttimegmt",
        "datumvon", "anfang", "开始时间",
    ];

    private static readonly string[] EndNames =
    [
        "end", "endtime", "intervalend", "intervalending", "periodend", "periodending", "hourending", "he",
        "intervalendtimegmt", "结束时间",
    ];

    private static readonly string[] StampNames =
        ["timestamp", "datetime", "time", "snapshot", "mtu", "zeit", "uhrzeit", "日期时间", "时间", "时刻", "时点"];

    private static readonly string[] DateNames = ["date", "deliverydate", "tradingday", "operatingday", "datum", "日期"];

    private static readonly string[] HourNames =
        ["hour", "hourending", "he", "hourbeginning", "hourstart", "stunde", "小时"];

    private static readonly string[] PeriodNames = ["period", "interval", "settlementperiod", "point", "时段", "点"];

    /// <summary>A column of dates, which may hold the time of day too.</summary>
    public TableColumn? Date { get; private init; }

    /// <summary>The date in parts, where there is no <see cref="Date"/>.</summary>
    public (TableColumn? Year, TableColumn Month, TableColumn Day)? Parts { get; private init; }

    /// <summary>Times of day, such as 14:15.</summary>
    public TableColumn? Clock { get; private init; }

    /// <summary>The numbers of hours or of periods.</summary>
    public TableColumn? Number { get; private init; }

    public TableColumn? Minute { get; private init; }

    public bool CountsHours => Number is not null && HourNames.Contains(Header.Stem(Number.Name));

    /// <summary>The column to blame for a row's time.</summary>
    public TableColumn Main => Clock ?? Number ?? Date ?? Parts!.Value.Day;

    public IEnumerable<TableColumn> All =>
        new[] { Date, Parts?.Year, Parts?.Month, Parts?.Day, Clock, Number, Minute }.OfType<TableColumn>();

    /// <summary>The side that the name of the column gives away, if it does.</summary>
    public StampSide? Side => Header.Stem(Main.Name) switch
    {
        var name when StartNames.Contains(name) => StampSide.Start,
        var name when EndNames.Contains(name) => StampSide.End,
        _ => null,
    };

    /// <summary>Names that mark a row as the header of a table of times.</summary>
    public static IEnumerable<string> UsualNames => [.. StampNames, .. DateNames, .. HourNames, .. PeriodNames];

    public static bool IsNamedAsStamp(TableColumn column) => StampNames.Contains(Header.Stem(column.Name));

    public static bool IsNameOfTime(string name) =>
        UsualNames.Concat(StartNames).Concat(EndNames).Contains(Header.Stem(name));

    public static TimeColumns? Find(Table table)
    {
        var candidates = Candidates(table);
        var dated = candidates.Where(column => Stamps(column).Any(text => text.Date is not null)).ToList();
        var stamp = dated.Find(column => Stamps(column).Any(text => text.Clock > TimeSpan.Zero));
        if (stamp is not null && (table.Settings.TimeColumn is null || stamp == candidates[0]))
        {
            return new TimeColumns { Date = stamp };
        }

        var date = dated.FirstOrDefault() ?? candidates.Find(column => DateNames.Contains(Header.Stem(column.Name)));
        var clock = candidates.Except([date]).FirstOrDefault(column => IsClock(column!));
        var number = clock is null ? NumberColumn(candidates, date) : null;
        var found = new TimeColumns
        {
            Date = date,
            Parts = date is null && (table.Find("month", "月"), table.Find("day", "日")) is ({ } month, { } day)
                ? (table.Find("year", "年"), month, day)
                : null,
            Clock = clock,
            Number = number,
            Minute = number is null ? null : table.Find("minute", "分钟"),
        };

        // A column that is named as time but holds none is read as dates, so that its cells are refused.
        return found.All.Any() ? found
            : candidates.Find(column => IsNamedAsStamp(column) || table.Settings.TimeColumn is not null) is { } named
                ? new TimeColumns { Date = named }
                : null;
    }

    // The column that was chosen, then those with a usual name, then those whose cells look like dates or times.
    private static List<TableColumn> Candidates(Table table)
    {
        string[] names = [.. StartNames, .. StampNames, .. DateNames, .. HourNames, .. PeriodNames, .. EndNames];
        TableColumn[] chosen = table.Settings.TimeColumn is { } name ? [table.Column(name)] : [];
        var named = names.SelectMany(usual => table.Columns.Where(column => Header.Stem(column.Name) == usual));
        var lookalikes = table.Columns.Where(column => column.Cells.FirstOrDefault() is { } cell
            && !NumberText.IsNumber(cell)
            && StampText.Parse(cell) is not null);
        return [.. chosen.Concat(named).Concat(lookalikes).Distinct()];
    }

    private static TableColumn? NumberColumn(List<TableColumn> candidates, TableColumn? date) =>
        candidates.Find(column => column != date && Sample(column).Any(IsCount));

    private static bool IsCount(string cell) =>
        NumberText.TryParse(cell, DecimalMark.Point, out int count) && count >= 0;

    // Excel writes a time of day as a fraction of the day.
    private static bool IsClock(TableColumn column) => Stamps(column).Any(text => text.Date is null)
        || (IsNamedAsStamp(column) && Sample(column).Any(cell => DayFraction(cell) is > 0 and < 1));

    public static double? DayFraction(string cell) =>
        NumberText.TryParsePlain(cell.Replace(',', '.'), out double share) && share is >= 0 and <= 1 ? share : null;

    private static IEnumerable<StampText> Stamps(TableColumn column) =>
        Sample(column).Select(StampText.Parse).OfType<StampText>();

    private static IEnumerable<string> Sample(TableColumn column) => column.Cells.Distinct().Take(Header.SearchedRows);
}
