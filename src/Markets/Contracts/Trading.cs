using System.Numerics;

namespace BidLab.Markets.Contracts;

/// <summary>
/// All that a rule needs to settle some periods, whether they were simulated or metered. Simulations compute in
/// <c>double</c>, and users' statements in <c>decimal</c>.
/// </summary>
internal sealed record Trading<T>
    where T : IFloatingPoint<T>
{
    public required double PeriodMinutes { get; init; }

    /// <summary>The local clock time at which each period starts, from 0 to 24.</summary>
    public required double[] Hours { get; init; }

    public required IReadOnlyList<string> Nodes { get; init; }

    public required IReadOnlyList<Party> Parties { get; init; }

    /// <summary>By party and period: what a seller generated or a buyer consumed.</summary>
    public required T[][] MeteredMwh { get; init; }

    /// <summary>By node and period.</summary>
    public required T[][] RealTimePrices { get; init; }

    /// <summary>Each party's whole day-ahead schedule, contracts included; null for one that has none.</summary>
    public T[]?[]? DayAheadMwh { get; init; }

    public T[][]? DayAheadPrices { get; init; }

    /// <summary>What each party added to its schedule within the day; null for one that traded nothing.</summary>
    public T[]?[]? IntradayMwh { get; init; }

    public T[][]? IntradayPrices { get; init; }

    public IReadOnlyList<Contract<T>> Contracts { get; init; } = [];

    /// <summary>
    /// By period, positive when the system is long. By default it follows from the parties' deviations.
    /// </summary>
    public T[]? SystemImbalanceMwh { get; init; }

    /// <summary>What each party is owed for following its schedule at a loss.</summary>
    public T[]? MakeWhole { get; init; }

    public int Periods => Hours.Length;

    /// <summary>A party's quantity as a sale: a buyer's is negative.</summary>
    public T AsSold(int party, T mwh) => Parties[party].Role == Role.Buyer ? -mwh : mwh;

    /// <summary>A party's metered energy over all periods if it has this role, and never below zero.</summary>
    public T Volume(int party, Role role) =>
        Parties[party].Role == role ? T.Max(T.Zero, Amounts.Sum<T>(MeteredMwh[party])) : T.Zero;
}
