using BidLab.Markets.Cases;

namespace BidLab.Markets.Feeder;

/// <summary>What a settlement rule decides about a feeder.</summary>
/// <param name="Tariff">The price per kWh, of which offers are multiples.</param>
internal sealed record FeederTerms(Series Tariff)
{
    /// <summary>Owners schedule their storage. Otherwise it stands idle.</summary>
    public bool UsesStorage { get; init; }

    /// <summary>What the operator pays per kWh interrupted; null if it cannot buy interruptions.</summary>
    public double? InterruptionPrice { get; init; }

    /// <summary>
    /// How far an offer falls in a round, as a multiple of the tariff; null if all sell at the tariff.
    /// </summary>
    public double? Concession { get; init; }

    public bool Bargains => Concession is not null;
}
