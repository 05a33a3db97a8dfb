using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BidLab.Markets.Files;
using BidLab.Markets.Files.Units;

namespace BidLab.Markets.Cases.Reading;

/// <summary>An entry of a case's <c>loads</c>.</summary>
internal sealed record LoadSettings : Settings
{
    [Description("By default D and the bus: D7, then D7-2 for a second load at bus 7.")]
    public string? Name { get; init; }

    [Description("Where it is connected. Omit it in a case with a single node.")]
    public string? Bus { get; init; }

    [Description("Fixed demand. A negative value is an injection.")]
    [Measured(Measure.Mw)]
    public SeriesSetting? Mw { get; init; }

    [Description("The most that it pays for its mw. At a higher price it buys nothing, and that is not shedding.")]
    [Range(-Limits.Magnitude, Limits.Magnitude)]
    public double? BidPrice { get; init; }

    [Description("Reactive demand, in an AC power flow.")]
    public double Mvar { get; init; }

    [Description("Makes the load elastic: price = max_price - price_slope * q.")]
    [Range(-Limits.Magnitude, Limits.Magnitude)]
    public double? MaxPrice { get; init; }

    [Description("How much less an elastic load will pay for each further MW.")]
    [Range(0, Limits.Magnitude, MinimumIsExclusive = true)]
    public double? PriceSlope { get; init; }

    [Description("Multiplies what this load buys at any price, in place of the case's load_scale.")]
    [Measured(Measure.Share)]
    public SeriesSetting? Scale { get; init; }

    public Load ToLoad(BusIndex buses, Timeline timeline, Series loadScale)
    {
        var who = $"load {Name}";
        var isFixed = Mw is not null && MaxPrice is null && PriceSlope is null;
        var isElastic = Mw is null && BidPrice is null && MaxPrice is not null && PriceSlope is not null;
        if (!isFixed && !isElastic)
        {
            throw new InputException(
                Place, $"{who} must be fixed or elastic. Give either mw, or both max_price and price_slope.");
        }

        return new Load
        {
            Name = Name!,
            Place = Place,
            Bus = buses.Find(Bus, Place, who),
            Mw = Mw is null ? 0 : timeline.Add(Mw, $"the mw of {who}", BidPrice is null ? -Limits.Magnitude : 0),
            Mvar = Mvar,
            MaxPrice = MaxPrice ?? BidPrice,
            PriceSlope = PriceSlope ?? 0,
            Scale = Scale is null ? loadScale : timeline.Add(Scale, $"the scale of {who}", least: 0),
        };
    }
}
