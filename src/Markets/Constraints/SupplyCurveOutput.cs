using BidLab.Markets.Cases;

namespace BidLab.Markets.Constraints;

internal static class SupplyCurveOutput
{
    /// <summary>The least output, within limits, that is best for a price-taker.</summary>
    public static double OutputAt(this SupplyCurve curve, double price, double lowerMw, double upperMw)
    {
        var outputMw = 0.0;
        for (var k = 0; k < curve.Pieces; k++)
        {
            var piece = OfferPiece.Of(curve, k, lowerMw, upperMw);
            outputMw += piece.Slope > 0
                ? Math.Clamp((price - piece.Intercept) / piece.Slope, piece.LowerMw, piece.UpperMw)
                : price > piece.Intercept ? piece.UpperMw : piece.LowerMw;
        }

        return outputMw;
    }
}
