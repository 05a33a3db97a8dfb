using System.ComponentModel;
using BidLab.Markets.Clearing.Blocks.Reading;

namespace BidLab.Markets.Cases;

internal partial record CaseSections
{
    [Description("Orders, aggregators, regulation and reserve, for the blocks market.")]
    public BlockSettings Blocks { get; init; } = new();
}
