using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace BidLab.Markets.Files.Tables;

internal enum Delimiter
{
    Comma,
    Semicolon,
    Tab,
    Bar,
}

internal enum DecimalMark
{
    Point,
    Comma,
}

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
    YearFirst,
}

/// <summary>Which end of its interval a time stamp or an hour's number marks.</summary>
internal enum StampSide
{
    Start,
    End,
}

/// <summary>Which of the two rows for a local time that occurs twice comes first in the file.</summary>
internal enum RepeatedHour
{
    EarlierFirst,
    LaterFirst,
}

/// <summary>A table and how to read it. Only the file is needed, unless it is ambiguous.</summary>
internal record TableSettings : Settings
{
    [Description("A CSV, TSV or Excel file, relative to the file that names it.")]
    public required FilePath File { get; init; }

    [Description("The sheet of a workbook. By default, the first that holds such a table.")]
    public string? Sheet { get; init; }

    [Description("Such as utf-8, gb18030, big5 or windows-1251. By default it is detected.")]
    public string? Encoding { get; init; }

    [Description("What separates cells. By default it is detected.")]
    public Delimiter? Delimiter { get; init; }

    [Description("The row that names the columns. By default it is detected, and any title above it is skipped.")]
    [Range(1, 1000)]
    public int? HeaderRow { get; init; }

    [Description("Takes only the rows with these cells, such as {zone: North}, from a table of several series.")]
    public IReadOnlyDictionary<string, string>? Where { get; init; }

    [Description("The decimal mark, for numbers such as 1,234 that do not show it.")]
    public DecimalMark? Decimal { get; init; }

    [Description("The order of dates such as 03/04/2024 that do not show it.")]
    public DateOrder? DateOrder { get; init; }

    [Description("The column of time stamps. By default it is found by its name or its content.")]
    public string? TimeColumn { get; init; }

    [Description("The local clock, such as Europe/Berlin or +08:00. Days on which clocks change need it, or offsets.")]
    public string? TimeZone { get; init; }

    [Description("Whether times mark the start or the end of their intervals. By default 1 to 24 and 24:00 mark ends.")]
    public StampSide? Stamps { get; init; }

    [Description("Which row comes first for a local hour that occurs twice, in a table that is not in order of time.")]
    public RepeatedHour? RepeatedHour { get; init; }

    [Description("The length of the interval that one row covers. By default it follows from the times.")]
    [Range(0.01, 44640)]
    public double? StepMinutes { get; init; }

    [Description("The year of a table that has month and day columns but no year.")]
    [Range(1900, 2200)]
    public int? Year { get; init; }

    /// <summary>Another program wrote it, so every row below the first is data, and none a unit or a note.</summary>
    internal bool IsVerbatim { get; init; }

    public virtual int MostRows => Limits.TableRows;

    public TimeSpan? Step => StepMinutes is { } minutes ? TimeSpan.FromSeconds(Math.Round(minutes * 60)) : null;
}
