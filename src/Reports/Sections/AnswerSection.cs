using BidLab.Reports.Content;
using BidLab.Training.Results;

namespace BidLab.Reports.Sections;

/// <summary>Opens the report with the comparison, and with any reason to doubt it.</summary>
internal sealed class AnswerSection : IReportSection
{
    public string Title => "Results";

    public int Order => 0;

    public IEnumerable<Block> Build(StudyResults study) =>
        [Comparison.Table(study), .. Comparison.Warnings(study).Select(text => new Warning(text))];
}
