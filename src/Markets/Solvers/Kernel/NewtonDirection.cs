namespace BidLab.Markets.Solvers.Kernel;

/// <summary>
/// The Newton step of the multipliers that keeps the basic segments' prices: with Z the free directions and H the
/// sum of a a' / slope over sloped segments inside their bounds, d = Z (Z' H Z + e I)^-1 Z' residual. Where H is
/// singular, as with flat offers, the tiny e turns the step into a ray for the line search to cut short.
/// </summary>
internal sealed class NewtonDirection(Segments segments, ActiveSet active)
{
    private const double Regularisation = 1e-12;

    private readonly double[][] _priceRates =
        [.. Enumerable.Range(0, active.Capacity).Select(_ => Lanes.New(segments.Count))];
    private readonly double[] _factor = new double[active.Capacity * active.Capacity];
    private readonly double[] _weights = new double[active.Capacity];

    /// <summary>By row, scaled so that the largest is 1 in size.</summary>
    public double[] Multipliers { get; } = new double[active.Capacity];

    /// <summary>How fast each segment's price moves along the direction.</summary>
    public double[] Prices { get; } = Lanes.New(segments.Count);

    private int Free => active.Count - active.Basics;

    /// <summary>Fails if there is no direction to move in.</summary>
    public bool Compute(ReadOnlySpan<double> residual)
    {
        var free = Free;
        for (var c = 0; c < free; c++)
        {
            _weights[c] = ActiveSet.Dot(residual, active.Directions[active.Basics + c]);
        }

        // Only the step's direction matters, and along one free direction the curvature cannot change that.
        if (free > 1)
        {
            Factor();
            Substitute(free);
        }

        var direction = Multipliers.AsSpan(0, active.Count);
        direction.Clear();
        for (var c = 0; c < free; c++)
        {
            ActiveSet.Subtract(direction, -_weights[c], active.Directions[active.Basics + c]);
        }

        if (!Normalise(direction))
        {
            return false;
        }

        Lanes.Combine(Prices, Multipliers, active.Rows, active.Count);
        return true;
    }

    /// <summary>Whether the responding segments pin down every multiplier that the basic ones leave free.</summary>
    public bool IsDetermined() => Free == 0 || Factor() > 1e-9;

    // L D L' in place, by rows. Returns the least pivot as a share of the trace.
    private double Factor()
    {
        var free = Free;
        var trace = 0.0;
        for (var a = 0; a < free; a++)
        {
            Lanes.Combine(_priceRates[a], active.Directions[active.Basics + a], active.Rows, active.Count);
            for (var b = 0; b <= a; b++)
            {
                _factor[(a * free) + b] = Lanes.Dot(_priceRates[a], _priceRates[b], segments.Response);
            }

            trace += _factor[(a * free) + a];
        }

        var floor = Regularisation * (trace + 1e-3);
        var least = double.PositiveInfinity;
        for (var a = 0; a < free; a++)
        {
            var row = _factor.AsSpan(a * free, a + 1);
            for (var b = 0; b < a; b++)
            {
                row[b] -= ActiveSet.Dot(row[..b], _factor.AsSpan(b * free, b));
            }

            for (var b = 0; b < a; b++)
            {
                var unscaled = row[b];
                row[b] /= _factor[(b * free) + b];
                row[a] -= unscaled * row[b];
            }

            least = Math.Min(least, row[a]);
            row[a] = Math.Max(row[a], 0) + floor;
        }

        return least / (trace + 1e-9);
    }

    private void Substitute(int free)
    {
        for (var a = 0; a < free; a++)
        {
            _weights[a] -= ActiveSet.Dot(_weights.AsSpan(0, a), _factor.AsSpan(a * free, a));
        }

        for (var a = 0; a < free; a++)
        {
            _weights[a] /= _factor[(a * free) + a];
        }

        for (var a = free - 1; a > 0; a--)
        {
            ActiveSet.Subtract(_weights.AsSpan(0, a), _weights[a], _factor.AsSpan(a * free, a));
        }
    }

    private static bool Normalise(Span<double> direction)
    {
        var largest = 0.0;
        foreach (var value in direction)
        {
            largest = double.MaxNative(largest, Math.Abs(value));
        }

        var scale = 1 / largest;
        foreach (ref var value in direction)
        {
            value *= scale;
        }

        return double.IsNormal(largest);
    }
}
