using BidLab.Reports.Content;
using BidLab.Training.Results;

namespace BidLab.Reports.Sections;

/// <summary>A part of the report under one heading. It is left out if it has nothing to show.</summary>
internal interface IReportSection
{
    string Title { get; }

    IEnumerable<Block> Build(StudyResults study);
}
