namespace BidLab.Markets.Feeder;

/// <summary>Gives the load of a shared bus to the cheapest offers first.</summary>
internal static class MeritOrder
{
    private const double Tie = 1e-9;

    /// <summary>
    /// Sets what each party sells. The operator has no end of power and yields to an equal offer. Sites with equal
    /// offers share in proportion to their ratings, and a share that one cannot fill passes to the others.
    /// </summary>
    public static void Allocate(double loadKw, Trader[] traders)
    {
        var supplier = traders[FeederSystem.Operator];
        foreach (var trader in traders)
        {
            trader.SoldKw = 0;
            trader.IsWaiting = trader != supplier && trader.OfferedKw > 0 && trader.Offer <= supplier.Offer + Tie;
        }

        while (loadKw > 0 && LowestWaitingOffer(traders) is var lowest && double.IsFinite(lowest))
        {
            loadKw -= ServeTied(loadKw, traders, lowest + Tie);
        }

        supplier.SoldKw = Math.Max(0, loadKw);
    }

    private static double LowestWaitingOffer(Trader[] traders)
    {
        var lowest = double.PositiveInfinity;
        foreach (var trader in traders)
        {
            lowest = trader.IsWaiting && trader.Offer < lowest ? trader.Offer : lowest;
        }

        return lowest;
    }

    // Serves one site that offers no more than its share, or else all of them. Returns the load that it served.
    private static double ServeTied(double loadKw, Trader[] traders, double offer)
    {
        var ratingKw = 0.0;
        foreach (var trader in traders)
        {
            ratingKw += trader.IsWaiting && trader.Offer <= offer ? trader.RatingKw : 0;
        }

        var share = loadKw / ratingKw;
        foreach (var trader in traders)
        {
            if (trader.IsWaiting && trader.Offer <= offer && trader.OfferedKw <= share * trader.RatingKw)
            {
                trader.IsWaiting = false;
                return trader.SoldKw = trader.OfferedKw;
            }
        }

        foreach (var trader in traders)
        {
            trader.SoldKw += trader.IsWaiting && trader.Offer <= offer ? share * trader.RatingKw : 0;
        }

        return loadKw;
    }
}
