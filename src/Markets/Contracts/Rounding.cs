using System.Numerics;

namespace BidLab.Markets.Contracts;

/// <summary>How statements round. The default does not round at all, as suits a simulation.</summary>
/// <param name="MoneyDecimals">The decimals of an amount.</param>
/// <param name="Halves">
/// Where a half goes. It must treat both signs alike, so that the two sides of a line cancel.
/// </param>
internal readonly record struct Rounding(int? MoneyDecimals, MidpointRounding Halves)
{
    public const int PriceDecimals = 6;
    public const int EnergyDecimals = 9;

    public T Money<T>(T amount)
        where T : IFloatingPoint<T> => To(amount, MoneyDecimals.GetValueOrDefault());

    /// <summary>A price that is derived by averaging, as it is shown and used.</summary>
    public T Price<T>(T price)
        where T : IFloatingPoint<T> => To(price, PriceDecimals);

    /// <summary>A volume that is derived by dividing, as it is shown and used.</summary>
    public T Energy<T>(T mwh)
        where T : IFloatingPoint<T> => To(mwh, EnergyDecimals);

    /// <summary>
    /// Splits an amount by weights. It is the running total that is rounded, so each share is within one unit of its
    /// exact value and the shares add up to the amount. With no weight at all, nothing is shared.
    /// </summary>
    public T[] Share<T>(T amount, T[] weights)
        where T : IFloatingPoint<T>
    {
        var shares = new T[weights.Length];
        var total = Amounts.Sum<T>(weights);
        var (running, given) = (T.Zero, T.Zero);
        for (var i = 0; i < weights.Length && !T.IsZero(total); i++)
        {
            running += weights[i];
            shares[i] = Money(amount * (running / total)) - given;
            given += shares[i];
        }

        return shares;
    }

    private T To<T>(T value, int decimals)
        where T : IFloatingPoint<T> => MoneyDecimals is null ? value : T.Round(value, decimals, Halves);
}
