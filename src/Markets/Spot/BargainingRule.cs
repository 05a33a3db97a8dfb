using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace BidLab.Markets.Spot;

/// <summary>
/// The Nash bargaining split between a seller, who will not take less than its offer, and buyers, who can fall back on
/// the nodal price (an assumption of ours): revenue = offer + share * (nodal payment - offer).
/// </summary>
internal sealed record BargainingRule : OfferBasedRule
{
    [Description("The sellers' bargaining power: 0 pays them as bid, and 1 the nodal price.")]
    [Range(0.0, 1.0)]
    public double Share { get; init; } = 0.5;

    protected override double NodalShare() => Share;
}
