using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BidLab.Markets.Solvers.Kernel;

/// <summary>
/// Arithmetic on arrays padded to whole vectors. The kernel's arrays hold a few dozen numbers, where a general
/// library spends longer on remainders and checks than on the sums.
/// </summary>
internal static class Lanes
{
    public static double[] New(int count) =>
        new double[(count + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<double>> Of(double[] padded) => MemoryMarshal.Cast<double, Vector<double>>(padded.AsSpan());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(double[] first, double[] second)
    {
        var a = Of(first);
        var b = Of(second)[..a.Length];
        var sum = Vector<double>.Zero;
        for (var i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return Vector.Sum(sum);
    }

    public static double Dot(double[] first, double[] second, double[] weights)
    {
        var a = Of(first);
        var b = Of(second)[..a.Length];
        var w = Of(weights)[..a.Length];
        var sum = Vector<double>.Zero;
        for (var i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i] * w[i];
        }

        return Vector.Sum(sum);
    }

    /// <summary>target += factor * source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(double[] target, double factor, double[] source)
    {
        var t = Of(target);
        var s = Of(source)[..t.Length];
        for (var i = 0; i < t.Length; i++)
        {
            t[i] += factor * s[i];
        }
    }

    /// <summary>target = the sum over the first rows of weight * row.</summary>
    public static void Combine(double[] target, double[] weights, double[][] rows, int count)
    {
        var t = Of(target);
        var first = Of(rows[0])[..t.Length];
        var weight = weights[0];
        for (var i = 0; i < t.Length; i++)
        {
            t[i] = weight * first[i];
        }

        for (var r = 1; r < count; r++)
        {
            if (weights[r] != 0)
            {
                AddScaled(target, weights[r], rows[r]);
            }
        }
    }
}
