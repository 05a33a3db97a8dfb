using System.Numerics;

namespace BidLab.Markets.Contracts;

/// <summary>One of the market's own accounts.</summary>
/// <param name="Product">The product under which it is shared out.</param>
/// <param name="Collected">What it took in each period.</param>
/// <param name="Shares">What it gave each party at the end.</param>
internal sealed record Fund<T>(Product Product, T[] Collected, T[] Shares)
    where T : IFloatingPoint<T>
{
    public string Name => Files.SettingKey.Word(Product);

    public T Total => Amounts.Sum<T>(Collected);

    /// <summary>What stays in it.</summary>
    public T Balance => Total - Amounts.Sum<T>(Shares);
}
