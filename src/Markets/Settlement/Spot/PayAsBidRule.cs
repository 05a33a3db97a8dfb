using BidLab.Markets.Clearing.Spot;

namespace BidLab.Markets.Settlement.Spot;

/// <summary>Sellers receive the area under their offers, and buyers pay the average cost.</summary>
internal sealed record PayAsBidRule : SpotRule
{
    public override void Settle(SpotOutcome outcome, SpotPayments payments)
    {
        for (var seller = 0; seller < outcome.SoldMw.Length; seller++)
        {
            payments.SellerEnergy[seller] = outcome.OfferedCost(seller);
        }

        payments.ChargeAverageCost(outcome);
    }
}
