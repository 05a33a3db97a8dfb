using BidLab.Reports.Content;
using BidLab.Reports.Page;
using BidLab.Reports.Sections;
using BidLab.Training.Results;

namespace BidLab.Reports;

/// <summary>Turns the results of a study into a report.</summary>
internal static class Report
{
    public const string FileName = "report.html";

    /// <summary>Writes report.html, and the files of its plots and tables. Returns notices for the user.</summary>
    public static IReadOnlyList<string> Write(StudyResults results, string folder) =>
        Write(results, folder, SectionCatalog.All);

    /// <inheritdoc cref="Write(StudyResults, string)"/>
    public static IReadOnlyList<string> Write(StudyResults results, string folder, IEnumerable<IReportSection> sections)
    {
        using var exports = new Exports(folder);
        var page = new ReportPage(results, exports);
        List<string> notices = [];
        foreach (var section in sections)
        {
            page.Add(section.Title, BlocksOf(section, results, notices));
        }

        exports.Finish(FileName, page.ToHtml());
        return [.. notices, .. exports.Notices];
    }

    /// <summary>The headline figures by variant, as lines of plain text for a terminal.</summary>
    public static string ComparisonText(StudyResults results) =>
        (ReportPage.Changes(results) is { } changes ? $"{changes}\n\n" : "")
        + TableText.Plain(Comparison.Table(results));

    /// <summary>
    /// What to print below the comparison: runs that failed or did not converge, and reasons to doubt the rest.
    /// </summary>
    public static IReadOnlyList<string> Warnings(StudyResults results) => [.. Comparison.Warnings(results)];

    /// <summary>A table that lacks a column, as an older version's may, costs one section and not the report.</summary>
    private static IReadOnlyList<Block> BlocksOf(IReportSection section, StudyResults results, List<string> notices)
    {
        try
        {
            return [.. section.Build(results)];
        }
        catch (ArgumentException error)
        {
            notices.Add(
                $"The section '{section.Title}' could not be drawn: {error.Message} " +
                "If another version wrote this folder, 'bidlab evaluate' makes its tables anew.");
            return [new Warning(notices[^1])];
        }
    }
}
