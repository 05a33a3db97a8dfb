namespace BidLab.Markets.Blocks;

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
        double? highest = null;
        for (var p = 0; p < service.CapacityMw.Length; p++)
        {
            if (service.CapacityMw[p] > Award.NoticeableMw && !(highest > market.Providers[p].MileagePrice))
            {
                highest = market.Providers[p].MileagePrice;
            }
        }

        // The marginal cost counts one MW of mileage, but a provider moves several. Where mileage is scarce, or under
        // eq. 20's printed weighting, it can fall short of an accepted offer.
        var mileage = pricing == MileagePricing.Marginal ? service.Mileage.Price : highest ?? 0;
        var total = service.Capacity.Price + service.Mileage.Price;
        for (var p = 0; p < service.CapacityMw.Length; p++)
        {
            if (service.CapacityMw[p] > Award.NoticeableMw)
            {
                var ratio = service.MileageMw[p] / service.CapacityMw[p];
                total = Math.Max(total, market.Providers[p].HourlyCost(1, ratio) - (mileage * ratio) + mileage);
            }
        }

        return new(total, mileage);
    }
}
