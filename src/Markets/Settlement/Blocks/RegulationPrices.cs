using BidLab.Markets.Clearing.Blocks;

namespace BidLab.Markets.Settlement.Blocks;

/// <summary>How the total price of regulation is split between capacity and mileage.</summary>
internal enum MileagePricing
{
    /// <summary>Mileage is paid the highest accepted mileage offer (eq. 41).</summary>
    HighestOffer,

    /// <summary>Mileage is paid its own marginal cost.</summary>
    Marginal,
}

/// <summary>The prices of regulation in one period and direction.</summary>
/// <param name="Total">The marginal cost of one MW of capacity for an hour with one MW of mileage (eq. 40).</param>
/// <param name="Mileage">For each MW moved.</param>
internal readonly record struct RegulationPrices(double Total, double Mileage)
{
    /// <summary>For each MW held for an hour: the total less the mileage price (eq. 42).</summary>
    public double Capacity => Total - Mileage;

    public static RegulationPrices Of(BlockCase market, ServiceResult service, MileagePricing pricing)
    {
        var total = service.Capacity.Price + service.Mileage.Price;
        var highest = market.Providers
            .Where((_, p) => service.CapacityMw[p] > Award.NoticeableMw)
            .Select(provider => provider.MileagePrice)
            .DefaultIfEmpty()
            .Max();

        // Only eq. 20's printed weighting can bring the total below an accepted mileage offer.
        return new(total, pricing == MileagePricing.Marginal ? service.Mileage.Price : Math.Min(highest, total));
    }
}
