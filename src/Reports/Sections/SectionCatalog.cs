namespace BidLab.Reports.Sections;

/// <summary>The sections of the report.</summary>
internal static class SectionCatalog
{
    /// <summary>Every <see cref="IReportSection"/> here, in the report's order.</summary>
    public static IReadOnlyList<IReportSection> All { get; } =
    [
        .. typeof(IReportSection).Assembly.GetTypes()
            .Where(type => type.IsClass && !type.IsAbstract && type.IsAssignableTo(typeof(IReportSection)))
            .Select(type => (IReportSection)Activator.CreateInstance(type)!)
            .OrderBy(section => section.Order)
            .ThenBy(section => section.Title, StringComparer.Ordinal),
    ];
}
