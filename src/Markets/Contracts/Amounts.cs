using System.Numerics;

namespace BidLab.Markets.Contracts;

/// <summary>Sums and means that work on <c>double</c> and <c>decimal</c> alike.</summary>
internal static class Amounts
{
    public static T Sum<T>(ReadOnlySpan<T> values)
        where T : IFloatingPoint<T>
    {
        var sum = T.Zero;
        foreach (var value in values)
        {
            sum += value;
        }

        return sum;
    }

    /// <summary>The weighted mean, or the plain one if the weights are absent or all zero.</summary>
    public static T Mean<T>(ReadOnlySpan<T> values, ReadOnlySpan<T> weights)
        where T : IFloatingPoint<T>
    {
        var (sum, weight) = (T.Zero, T.Zero);
        for (var i = 0; i < weights.Length; i++)
        {
            sum += values[i] * T.Abs(weights[i]);
            weight += T.Abs(weights[i]);
        }

        return T.IsZero(weight) ? Sum(values) / T.CreateChecked(values.Length) : sum / weight;
    }
}
