using System.ComponentModel;
using BidLab.Markets.Clearing.Reserve;
using BidLab.Markets.Clearing.Spot;
using BidLab.Markets.Files;

namespace BidLab.Markets.Cases;

/// <summary>The keys of a case file that only one market reads.</summary>
internal partial record CaseSections : Settings
{
    [Description("Stores of energy, for the spot market.")]
    public IReadOnlyList<SpotStorage> Storage { get; init; } = [];

    [Description("Scenarios and the terms of reserve, for the reserve market.")]
    public ReserveSettings? Reserve { get; init; }
}
