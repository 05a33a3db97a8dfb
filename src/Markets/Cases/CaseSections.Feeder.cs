using System.ComponentModel;
using BidLab.Markets.Clearing.Feeder;

namespace BidLab.Markets.Cases;

internal partial record CaseSections
{
    [Description("The parties, assets and tariff of the feeder market. Power is in kW, and prices are per kWh.")]
    public FeederSettings? Feeder { get; init; }
}
