namespace BidLab.Markets.Blocks;

/// <summary>How the performance index weighs a regulation offer when offers are compared.</summary>
internal enum PerformanceWeighting
{
    /// <summary>A better provider looks cheaper.</summary>
    Divide,

    /// <summary>Eq. 20 as printed, by which a worse provider looks cheaper.</summary>
    Multiply,
}

/// <summary>A unit's offer of frequency regulation, the same upwards and downwards.</summary>
/// <param name="Unit">The generator.</param>
/// <param name="CapacityPrice">For holding one MW for an hour.</param>
/// <param name="MileagePrice">For each MW that it moves.</param>
/// <param name="MaxMw">The most capacity in each direction.</param>
/// <param name="MileageRatio">The most MW that it moves in an hour for each MW held.</param>
/// <param name="Performance">Its performance index, above 0 and at most 1.</param>
internal sealed record RegulationProvider(
    int Unit, double CapacityPrice, double MileagePrice, double MaxMw, double MileageRatio, double Performance)
{
    /// <summary>The index of Table 7, from its three components.</summary>
    public static double PerformanceIndex(double accuracy, double response, double speed) =>
        (0.5 * accuracy) + (0.25 * response) + (0.25 * speed);

    public double Weight(PerformanceWeighting weighting) =>
        weighting == PerformanceWeighting.Divide ? 1 / Performance : Performance;

    /// <summary>The weighted offer for one MW of capacity with all its mileage.</summary>
    public double RankingPrice(PerformanceWeighting weighting) => Weight(weighting) * HourlyCost(1, MileageRatio);

    /// <summary>What an award costs at this offer, unweighted.</summary>
    public double HourlyCost(double capacityMw, double mileageMw) =>
        (CapacityPrice * capacityMw) + (MileagePrice * mileageMw);
}
