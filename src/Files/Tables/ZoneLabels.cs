using System.Text.RegularExpressions;

namespace BidLab.Markets.Files.Tables;

/// <summary>The labels by which grid operators' exports name their clocks, such as CEST or EDT.</summary>
internal static partial class ZoneLabels
{
    // CST is absent, since it is both Chicago's and China's.
    private static readonly (string Winter, string Summer, int WinterHours, string Zone)[] Known =
    [
        ("CET", "CEST", 1, "Europe/Brussels"),
        ("MEZ", "MESZ", 1, "Europe/Berlin"),
        ("EET", "EEST", 2, "Europe/Athens"),
        ("WET", "WEST", 0, "Europe/Lisbon"),
        ("GMT", "BST", 0, "Europe/London"),
        ("EST", "EDT", -5, "America/New_York"),
        ("MST", "MDT", -7, "America/Denver"),
        ("PST", "PDT", -8, "America/Los_Angeles"),
    ];

    /// <summary>The offset of a label such as (CEST), if it is one.</summary>
    public static TimeSpan? Offset(string label)
    {
        var bare = label.Trim('(', ')');
        return Array.Find(Known, zone => bare == zone.Winter || bare == zone.Summer) is { Zone: not null } found
            ? TimeSpan.FromHours(found.WinterHours + (bare == found.Summer ? 1 : 0))
            : null;
    }

    /// <summary>Whether a label names a clock for the whole year, as (CET/CEST) does.</summary>
    public static bool IsPair(string label) => ZoneOfPair(label.Trim('(', ')')) is not null;

    /// <summary>The zone that a table names: as CET/CEST in its header or stamps, or in a column of labels.</summary>
    public static string? ZoneOf(Table table)
    {
        var inHeader = table.Columns
            .SelectMany(column => column.Cells.Take(1).Prepend(column.Name))
            .Select(text => ZoneOfPair(Pair().Match(text).Value));
        var inCells = table.Columns.Where(column => Header.Fold(column.Name) == "timezone")
            .SelectMany(column => column.Cells.Distinct())
            .Select(label => Array.Find(Known, zone => zone.Summer == label).Zone);
        return inHeader.Concat(inCells).FirstOrDefault(zone => zone is not null);
    }

    private static string? ZoneOfPair(string text) =>
        Array.Find(Known, zone => text == $"{zone.Winter}/{zone.Summer}").Zone;

    [GeneratedRegex("[A-Z]{3}/[A-Z]{3,4}")]
    private static partial Regex Pair();
}
