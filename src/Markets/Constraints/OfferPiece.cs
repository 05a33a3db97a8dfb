using BidLab.Markets.Cases;

namespace BidLab.Markets.Constraints;

/// <summary>A quantity x between two bounds, offered at the price <c>Intercept + Slope * x</c>.</summary>
internal readonly record struct OfferPiece(double LowerMw, double UpperMw, double Intercept, double Slope)
{
    /// <summary>
    /// One piece of an offer, cut to a unit's limits. The first piece counts from zero output and the others from
    /// their own start, so the unit's output is the sum of its pieces.
    /// </summary>
    public static OfferPiece Of(SupplyCurve offer, int piece, double lowerMw, double upperMw)
    {
        var startMw = Math.Min(Math.Max(offer.StartMw(piece), lowerMw), upperMw);
        var endMw = Math.Min(Math.Max(offer.EndMw(piece), lowerMw), upperMw);
        var (intercept, slope) = (offer.Intercepts[piece], offer.Slopes[piece]);
        return piece == 0
            ? new OfferPiece(startMw, endMw, intercept, slope)
            : new OfferPiece(0, endMw - startMw, intercept + (slope * startMw), slope);
    }

    /// <summary>
    /// What a load may do without: an elastic load's consumption, as a negative output, or the shedding of a fixed one.
    /// </summary>
    public static OfferPiece Of(Load load, int period, Demand demand, double? valueOfLostLoad)
    {
        if (load.MaxPrice is not { } maxPrice)
        {
            var sheddableMw = valueOfLostLoad is null ? 0 : Math.Max(0, demand.FixedMw(load, period));
            return new OfferPiece(0, sheddableMw, valueOfLostLoad ?? 0, 0);
        }

        var scale = demand.Factor * load.Scale[period];
        var mostMw = demand.Factor * load.WantedMw(period, demand.Tariff ?? 0);
        return scale > 0 ? new OfferPiece(-mostMw, 0, maxPrice, load.PriceSlope / scale) : default;
    }
}

/// <summary>How one period's demand departs from the case.</summary>
/// <param name="Factor">Multiplies every load.</param>
/// <param name="Tariff">If set, an elastic load buys at most what it wants at this price.</param>
internal readonly record struct Demand(double Factor, double? Tariff = null)
{
    public static Demand AsInCase => new(1);

    public double FixedMw(Load load, int period) => Factor * load.FixedMw(period);

    /// <summary>The most that a dispatchable load may take, as a negative output, given its own lower limit.</summary>
    public double LowerMw(Generator unit, int period) => unit.IsConsumer && Tariff is { } tariff
        ? unit.Cost.OutputAt(tariff, unit.LowerMw(period), unit.UpperMw(period))
        : unit.LowerMw(period);
}
