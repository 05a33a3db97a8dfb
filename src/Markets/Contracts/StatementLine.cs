using System.Numerics;

namespace BidLab.Markets.Contracts;

/// <summary>What a line of a statement pays for.</summary>
internal enum Product
{
    Contract,
    Difference,
    Energy,
    DayAhead,
    Intraday,
    Deviation,
    Penalty,
    MakeWhole,
    CongestionSurplus,
    ImbalanceFund,
}

/// <summary>One line of a statement, as its owner sees it.</summary>
/// <param name="Period">Null for a lump sum over all periods.</param>
/// <param name="Product">What it pays for.</param>
/// <param name="Mwh">Positive when sold, negative when bought.</param>
/// <param name="Price">Per MWh.</param>
/// <param name="Amount">Positive when received, negative when paid.</param>
internal readonly record struct StatementLine<T>(int? Period, Product Product, T Mwh, T Price, T Amount)
    where T : IFloatingPoint<T>
{
    public Contract<T>? Contract { get; init; }

    /// <summary>What the market gains because the price is not the reference price.</summary>
    public T Congestion { get; init; } = T.Zero;
}
