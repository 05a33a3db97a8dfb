using System.Numerics;

namespace BidLab.Markets.Contracts;

/// <summary>Who receives what is left in a fund, or makes up what it lacks.</summary>
internal enum Allocation
{
    /// <summary>Nobody: it stays in the fund.</summary>
    Kept,

    /// <summary>Buyers, by their metered energy.</summary>
    Buyers,

    /// <summary>Sellers, by their metered energy.</summary>
    Sellers,

    /// <summary>Buyers and sellers, by their metered energy.</summary>
    All,

    /// <summary>As <see cref="All"/>, but the sellers' part goes to those priced below the reference.</summary>
    Rebate,
}

internal static class AllocationWeights
{
    /// <summary>Each party's weight in a fund.</summary>
    public static T[] Weights<T>(this Allocation allocation, Settler<T> settler)
        where T : IFloatingPoint<T>
    {
        T[] Volumes(Role role) =>
            [.. settler.Trading.Parties.Select((_, party) => settler.Trading.Volume(party, role))];
        T[] WithBuyers(T[] sellers) => [.. sellers.Zip(Volumes(Role.Buyer), (sold, bought) => sold + bought)];

        return allocation switch
        {
            Allocation.Buyers => Volumes(Role.Buyer),
            Allocation.Sellers => Volumes(Role.Seller),
            Allocation.All => WithBuyers(Volumes(Role.Seller)),
            Allocation.Rebate => WithBuyers(Rebates(settler, Amounts.Sum<T>(Volumes(Role.Seller)))),
            _ => new T[settler.Trading.Parties.Count],
        };
    }

    // Wang et al., eqs. 13-14: the sellers together weigh as much as they generated, and each has a part of that in
    // proportion to its output * (reference price - own price), over the periods in which that is positive.
    private static T[] Rebates<T>(Settler<T> settler, T generatedMwh)
        where T : IFloatingPoint<T>
    {
        var (trading, prices) = (settler.Trading, settler.RealTime);
        var forgone = new T[trading.Parties.Count];
        for (var party = 0; party < forgone.Length; party++)
        {
            for (var t = 0; t < trading.Periods && trading.Parties[party].Role == Role.Seller; t++)
            {
                var discount = T.Max(T.Zero, prices.Reference[t] - prices.At(party, t));
                forgone[party] += T.Max(T.Zero, trading.MeteredMwh[party][t]) * discount;
            }
        }

        return default(Rounding).Share(generatedMwh, forgone);
    }
}
