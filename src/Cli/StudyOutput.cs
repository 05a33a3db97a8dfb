using BidLab.Reports;
using BidLab.Training.Results;

namespace BidLab.Cli;

/// <summary>How <c>run</c>, <c>evaluate</c> and <c>report</c> end: with the comparison and the report.</summary>
internal static class StudyOutput
{
    /// <summary>Prints the results and writes the report. The exit code says whether every run finished.</summary>
    public static int Present(StudyResults results, string folder, Terminal terminal, bool asJson = false)
    {
        terminal.Out.WriteLine((asJson ? Summary.Text(results) : Report.ComparisonText(results)).TrimEnd());
        terminal.Warn(Report.Warnings(results));
        terminal.Notices(Report.Write(results, folder));
        terminal.Error.WriteLine($"Report: {Path.Combine(folder, Report.FileName)}");
        var anyFailed = results.Variants.SelectMany(variant => variant.Runs).Any(run => run.Evaluation is null);
        return anyFailed ? ExitCode.Failure : ExitCode.Success;
    }
}
