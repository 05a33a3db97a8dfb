using BidLab.Markets.Files;

namespace BidLab.Markets.Cases;

/// <summary>
/// Demand at a bus: fixed, or elastic with <c>price = MaxPrice - PriceSlope * q / Scale</c>, so that the scale
/// multiplies what it buys at any price. An elastic load without a slope bids for <see cref="Mw"/> at its one price.
/// </summary>
internal sealed record Load
{
    public required string Name { get; init; }

    public Place Place { get; init; }

    public int Bus { get; init; }

    /// <summary>Demand before scaling. A negative value is an injection. Zero for a load with a slope.</summary>
    public Series Mw { get; init; } = 0;

    /// <summary>Reactive demand before scaling, which only an AC power flow sees.</summary>
    public double Mvar { get; init; }

    public double? MaxPrice { get; init; }

    public double PriceSlope { get; init; }

    public Series Scale { get; init; } = 1;

    public bool IsElastic => MaxPrice is not null;

    public double FixedMw(int period) => IsElastic ? 0 : Mw[period] * Scale[period];

    /// <summary>What the load wants to buy at a price. At a price of 0, the most that it ever buys.</summary>
    public double WantedMw(int period, double price) => MaxPrice switch
    {
        null => FixedMw(period),
        { } maxPrice when PriceSlope > 0 => Math.Max(0, (maxPrice - price) / PriceSlope * Scale[period]),
        { } maxPrice => price <= maxPrice || price == 0 ? Mw[period] * Scale[period] : 0,
    };

    /// <summary>
    /// The area under demand up to some consumption, per MWh of it, where a random factor may have scaled demand.
    /// A fixed load is worth the value of lost load, if the case has one.
    /// </summary>
    public double MeanValue(int period, double mw, double? valueOfLostLoad, double factor = 1) =>
        mw <= 0 ? 0
        : MaxPrice is { } maxPrice ? maxPrice - (PriceSlope * mw / (2 * factor * Scale[period]))
        : valueOfLostLoad ?? 0;
}
