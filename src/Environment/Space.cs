namespace BidLab.Environments;

/// <summary>
/// The values that an observation or an action can take. A value is a vector of <see cref="Size"/> numbers.
/// </summary>
public abstract class Space
{
    private readonly double[] _low;
    private readonly double[] _high;

    private protected Space(double[] low, double[] high)
    {
        static bool IsInterval((double Low, double High) bounds) =>
            double.IsFinite(bounds.High - bounds.Low) && bounds.Low <= bounds.High;
        if (low.Length != high.Length || !low.Zip(high).All(IsInterval))
        {
            throw new ArgumentException("Each dimension needs finite bounds, the low one first.", nameof(high));
        }

        _low = low;
        _high = high;
    }

    /// <summary>The number of dimensions.</summary>
    public int Size => _low.Length;

    /// <summary>The least value of each dimension.</summary>
    public IReadOnlyList<double> Low => _low;

    /// <summary>The greatest value of each dimension.</summary>
    public IReadOnlyList<double> High => _high;

    /// <summary>Whether a vector belongs to the space.</summary>
    public virtual bool Contains(ReadOnlySpan<double> value)
    {
        var inside = value.Length == Size;
        for (var i = 0; inside && i < value.Length; i++)
        {
            inside = value[i] >= _low[i] && value[i] <= _high[i];
        }

        return inside;
    }

    /// <summary>A uniform draw.</summary>
    public abstract double[] Sample(Random random);
}

/// <summary>Real vectors between two bounds.</summary>
public sealed class BoxSpace(IEnumerable<double> low, IEnumerable<double> high) : Space([.. low], [.. high])
{
    /// <summary>A box with the same bounds in every dimension.</summary>
    public BoxSpace(int size, double low, double high)
        : this(Enumerable.Repeat(low, size), Enumerable.Repeat(high, size))
    {
    }

    /// <inheritdoc/>
    public override double[] Sample(Random random) =>
        [.. Low.Zip(High, (low, high) => low + ((high - low) * random.NextDouble()))];
}

/// <summary>One of the whole numbers from 0 to <see cref="Count"/> - 1, as a vector of one number.</summary>
public sealed class DiscreteSpace(int count) : Space([0], [count - 1])
{
    /// <summary>The number of choices.</summary>
    public int Count => count;

    /// <inheritdoc/>
    public override bool Contains(ReadOnlySpan<double> value) => base.Contains(value) && double.IsInteger(value[0]);

    /// <inheritdoc/>
    public override double[] Sample(Random random) => [random.Next(count)];
}
