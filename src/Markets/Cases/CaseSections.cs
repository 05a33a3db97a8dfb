using System.ComponentModel;
using BidLab.Markets.Blocks;
using BidLab.Markets.Feeder;
using BidLab.Markets.Files;
using BidLab.Markets.Reserve;
using BidLab.Markets.Spot;

namespace BidLab.Markets.Cases;

/// <summary>The keys of a case file that only one market reads.</summary>
internal record CaseSections : Settings
{
    [Description("Stores of energy, for the spot market.")]
    public IReadOnlyList<SpotStorage> Storage { get; init; } = [];

    [Description("Scenarios and the terms of reserve, for the reserve market.")]
    public ReserveSettings? Reserve { get; init; }

    [Description("The parties, assets and tariff of the feeder market. Power is in kW, and prices are per kWh.")]
    public FeederSettings? Feeder { get; init; }

    [Description("Orders, aggregators, regulation and reserve, for the blocks market.")]
    public BlockSettings Blocks { get; init; } = new();
}
