namespace BidLab.Markets.Metrics;

/// <summary>What any market's clearing gives. Arrays follow the order of the case's lists.</summary>
/// <param name="Cost">The true production cost over all periods.</param>
/// <param name="Periods">Quantities and prices by period.</param>
internal sealed record ClearingResult(double Cost, IReadOnlyList<PeriodResult> Periods)
{
    /// <summary>Figures of one market only, by snake-case name, such as <c>mip_gap</c>.</summary>
    public IReadOnlyList<KeyValuePair<string, double>> Figures { get; init; } = [];

    /// <summary>What the user should know, such as that a time limit cut the search.</summary>
    public IReadOnlyList<string> Notices { get; init; } = [];
}

/// <summary>One cleared period.</summary>
/// <param name="Prices">Per MWh, by bus.</param>
/// <param name="DispatchMw">By generator.</param>
/// <param name="LoadMw">What each load is served.</param>
/// <param name="FlowsMw">By line, from its first bus to its second.</param>
internal sealed record PeriodResult(double[] Prices, double[] DispatchMw, double[] LoadMw, double[] FlowsMw)
{
    public double ShedMw { get; init; }

    /// <summary>Values that only one market has.</summary>
    public IReadOnlyList<Extra> Extras { get; init; } = [];
}
