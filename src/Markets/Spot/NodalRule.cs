using BidLab.Markets.Clearing.Spot;
using BidLab.Markets.Settlement.Spot;

namespace BidLab.Markets.Spot;

/// <summary>
/// Everyone trades at the price at their own bus. The operator keeps the congestion rent. A seller that is called on
/// above the highest price is made whole to its offer, and buyers fund that.
/// </summary>
internal sealed record NodalRule : SpotRule
{
    internal override (double Nodal, double Offered)? SellerShares => (1, 0);

    public override void Settle(SpotOutcome outcome, SpotPayments payments)
    {
        var highest = double.NegativeInfinity;
        for (var seller = 0; seller < outcome.SoldMw.Length; seller++)
        {
            var price = outcome.SellerPrice(seller);
            payments.SellerEnergy[seller] = price * outcome.SoldMw[seller];
            highest = double.MaxNative(highest, price);
        }

        for (var buyer = 0; buyer < outcome.BoughtMw.Length; buyer++)
        {
            payments.BuyerEnergy[buyer] = outcome.BuyerPrice(buyer) * outcome.BoughtMw[buyer];
        }

        if (highest >= outcome.Ceiling)
        {
            MakeWholeAboveCeiling(outcome, payments);
        }
    }

    private static void MakeWholeAboveCeiling(SpotOutcome outcome, SpotPayments payments)
    {
        for (var seller = 0; seller < outcome.SoldMw.Length; seller++)
        {
            payments.SellerUplift[seller] = outcome.OfferedAboveCeiling(seller);
        }

        payments.ChargeUplift(outcome);
    }
}
