namespace BidLab.Markets.Spot;

/// <summary>Sellers receive their offers, and buyers pay the average cost.</summary>
internal sealed record PayAsBidRule : OfferBasedRule
{
    protected override double NodalShare() => 0;
}
