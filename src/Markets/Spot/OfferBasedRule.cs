using BidLab.Markets.Clearing.Spot;
using BidLab.Markets.Settlement.Spot;

namespace BidLab.Markets.Spot;

/// <summary>
/// Sellers receive their offers and a share of the way to the nodal payment, and buyers pay the average cost. An offer
/// is the area under its curve, the unit's no-load cost, and for a store what it paid to charge. The last two are paid
/// as uplift. No buyer pays more than it bid, so whoever is truthful loses nothing.
/// </summary>
internal abstract record OfferBasedRule : SpotRule
{
    internal override (double Nodal, double Offered)? SellerShares => (NodalShare(), 1 - NodalShare());

    public override void Settle(SpotOutcome outcome, SpotPayments payments)
    {
        var (share, fixedCosts) = (NodalShare(), payments.FixedCosts.PerHour);
        for (var seller = 0; seller < outcome.SoldMw.Length; seller++)
        {
            var offered = outcome.OfferedCost(seller);
            var nodal = outcome.SellerPrice(seller) * outcome.SoldMw[seller];
            if (outcome.SellerPrice(seller) >= outcome.Ceiling)
            {
                nodal += outcome.OfferedAboveCeiling(seller);
            }

            payments.SellerEnergy[seller] = offered + (share * (nodal - offered));
            payments.SellerUplift[seller] = (1 - share) * fixedCosts[seller];
        }

        payments.AverageCost.Charge(outcome, payments);
    }

    /// <summary>0 pays sellers as bid, and 1 the nodal price.</summary>
    protected abstract double NodalShare();
}
