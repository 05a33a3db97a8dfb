using BidLab.Markets.Clearing.Spot;
using BidLab.Markets.Settlement.Spot;

namespace Extension;

/// <summary>
/// A rule for the spot market: sellers get their nodal price up to a cap, and buyers pay the average cost.
/// </summary>
public sealed record PriceCapRule : SpotRule
{
    /// <summary>The most that a seller receives per MWh: the key <c>settlement.cap</c>.</summary>
    public required double Cap { get; init; }

    /// <inheritdoc/>
    public override void Settle(SpotOutcome outcome, SpotPayments payments)
    {
        for (var seller = 0; seller < outcome.SoldMw.Length; seller++)
        {
            payments.SellerEnergy[seller] = Math.Min(outcome.SellerPrice(seller), Cap) * outcome.SoldMw[seller];
        }

        payments.ChargeAverageCost(outcome);
    }
}
