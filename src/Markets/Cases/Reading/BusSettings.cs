using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BidLab.Markets.Files;

namespace BidLab.Markets.Cases.Reading;

/// <summary>An entry of a case's <c>buses</c>.</summary>
internal sealed record BusSettings : Settings
{
    [Description("A number or a word.")]
    public required string Name { get; init; }

    [Description("The voltage held here if this is the reference bus of an AC power flow.")]
    [Range(0.0, 10, MinimumIsExclusive = true)]
    public double VoltagePu { get; init; } = 1;

    [Description("Reactive power that a shunt injects at a voltage of 1 per unit, in an AC power flow.")]
    public double ShuntMvar { get; init; }
}
