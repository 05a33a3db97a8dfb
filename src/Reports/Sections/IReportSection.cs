using BidLab.Reports.Content;
using BidLab.Training.Results;

namespace BidLab.Reports.Sections;

/// <summary>A part of the report under one heading. It is left out if it has nothing to show.</summary>
internal interface IReportSection
{
    string Title { get; }

    /// <summary>
    /// Its place in the report. Sections on one market keep the default, which follows the prices and offers.
    /// </summary>
    int Order => 50;

    IEnumerable<Block> Build(StudyResults study);
}
