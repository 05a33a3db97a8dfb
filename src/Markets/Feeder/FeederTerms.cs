using BidLab.Markets.Cases;

namespace BidLab.Markets.Feeder;

/// <summary>How the parties come to their prices under bargaining.</summary>
internal enum Protocol
{
    /// <summary>A party undercuts only a rival whose range reaches no lower than its own.</summary>
    Concession,

    /// <summary>Any party may undercut any other.</summary>
    PriceWar,

    /// <summary>They agree on the plan with the greatest joint profit, and share what it adds.</summary>
    Nash,
}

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

    /// <summary>Null unless the rule is bargaining.</summary>
    public Protocol? Protocol { get; init; }

    public bool Bargains => Concession is not null;

    /// <summary>Time-of-use at the same tariff, which holds if the parties do not agree.</summary>
    public FeederTerms Fallback => this with { Concession = null, InterruptionPrice = null };
}
