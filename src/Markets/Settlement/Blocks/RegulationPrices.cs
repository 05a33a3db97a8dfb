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
/// <param name="Total">
/// The marginal cost of one MW of capacity for an hour with one MW of mileage (eq. 40), or if that is too little, the
/// least at which every accepted provider is paid its offer.
/// </param>
/// <param name="Mileage">For each MW moved.</param>
internal readonly record struct RegulationPrices(double Total, double Mileage)
{
    /// <summary>For each MW held for an hour: the total less the mileage price (eq. 42).</summary>
    public double Capacity => Total - Mileage;

    public static RegulationPrices Of(BlockCase market, ServiceResult service, MileagePricing pricing)
    {
        var accepted = market.Providers.Zip(service.CapacityMw, service.MileageMw)
            .Where(award => award.Second > Award.NoticeableMw)
            .Select(award => (Provider: award.First, Ratio: award.Third / award.Second))
            .ToList();
        var mileage = pricing == MileagePricing.Marginal
            ? service.Mileage.Price
            : accepted.Select(award => award.Provider.MileagePrice).DefaultIfEmpty().Max();

        // The marginal cost counts one MW of mileage, but a provider moves several. Where mileage is scarce, or under
        // eq. 20's printed weighting, it can fall short of an accepted offer.
        var covering = accepted.Select(award => award.Provider.HourlyCost(1, award.Ratio) - (mileage * award.Ratio));
        var marginal = service.Capacity.Price + service.Mileage.Price;
        return new(covering.Select(capacity => capacity + mileage).Append(marginal).Max(), mileage);
    }
}
