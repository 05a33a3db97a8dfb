using System.ComponentModel;
using BidLab.Markets.Blocks;
using BidLab.Markets.Feeder;
using BidLab.Markets.Files;
using BidLab.Markets.Forecasts;
using BidLab.Markets.Reserve;

namespace BidLab.Markets.Cases;

/// <summary>The keys of a case file that the markets check against the rest of it.</summary>
internal record CaseSections : Settings
{
    [Description("How what comes to pass may depart from the case, whose series are then forecasts.")]
    public UncertaintySettings Uncertainty { get; init; } = new();

    [Description("Scenarios and the terms of reserve, for the reserve market.")]
    public ReserveSettings? Reserve { get; init; }

    [Description("The parties, assets and tariff of the feeder market. Power is in kW, and prices are per kWh.")]
    public FeederSettings? Feeder { get; init; }

    [Description("Orders, aggregators, regulation and reserve, for the blocks market.")]
    public BlockSettings? Blocks { get; init; }
}
