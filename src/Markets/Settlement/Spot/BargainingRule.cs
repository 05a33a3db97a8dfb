using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BidLab.Markets.Clearing.Spot;

namespace BidLab.Markets.Settlement.Spot;

/// <summary>
/// The Nash bargaining split between a seller, who will not take less than its offer, and buyers, who can fall back on
/// the nodal price (an assumption of ours): revenue = offer + share * (nodal payment - offer).
/// </summary>
internal sealed record BargainingRule : SpotRule
{
    [Description("The sellers' bargaining power: 0 pays them as bid, and 1 the nodal price.")]
    [Range(0.0, 1.0)]
    public double Share { get; init; } = 0.5;

    public override void Settle(SpotOutcome outcome, SpotPayments payments)
    {
        for (var seller = 0; seller < outcome.SoldMw.Length; seller++)
        {
            var offered = outcome.OfferedCost(seller);
            var nodal = outcome.SellerPrice(seller) * outcome.SoldMw[seller];
            payments.SellerEnergy[seller] = offered + (Share * (nodal - offered));
        }

        payments.ChargeAverageCost(outcome);
    }
}
