using BidLab.Markets.Clearing.Spot;
using BidLab.Markets.Settlement.Spot;

namespace BidLab.Markets.Spot;

/// <summary>
/// Everyone trades at the load-weighted price. Sellers are made whole to their offers, and buyers fund that.
/// </summary>
internal sealed record UniformRule : SpotRule
{
    public override void Settle(SpotOutcome outcome, SpotPayments payments)
    {
        payments.TradeAt(outcome, outcome.LoadWeightedPrice);
        for (var seller = 0; seller < outcome.SoldMw.Length; seller++)
        {
            payments.SellerUplift[seller] = Math.Max(0, outcome.OfferedCost(seller) - payments.SellerEnergy[seller]);
        }

        payments.ChargeUplift(outcome);
    }
}
