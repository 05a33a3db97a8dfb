using BidLab.Markets.Clearing.Spot;

namespace BidLab.Markets.Settlement.Spot;

/// <summary>Everyone trades at the price at their own bus. The operator keeps the congestion rent.</summary>
internal sealed record NodalRule : SpotRule
{
    public override void Settle(SpotOutcome outcome, SpotPayments payments)
    {
        for (var seller = 0; seller < outcome.SoldMw.Length; seller++)
        {
            payments.SellerEnergy[seller] = outcome.SellerPrice(seller) * outcome.SoldMw[seller];
        }

        for (var buyer = 0; buyer < outcome.BoughtMw.Length; buyer++)
        {
            payments.BuyerEnergy[buyer] = outcome.BuyerPrice(buyer) * outcome.BoughtMw[buyer];
        }
    }
}
