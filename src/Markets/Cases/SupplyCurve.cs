namespace BidLab.Markets.Cases;

/// <summary>
/// A marginal cost or an offer: pieces on each of which <c>price = intercept + slope * q</c>, never falling. The first
/// piece reaches down without end, and the last up.
/// </summary>
public sealed class SupplyCurve
{
    private readonly double[] _breaksMw;

    /// <param name="breaksMw">The rising outputs at which one piece gives way to the next.</param>
    /// <param name="intercepts">One per piece, so one more than the breaks.</param>
    /// <param name="slopes">One per piece.</param>
    internal SupplyCurve(double[] breaksMw, double[] intercepts, double[] slopes)
    {
        _breaksMw = breaksMw;
        Intercepts = intercepts;
        Slopes = slopes;
    }

    internal SupplyCurve(double intercept, double slope = 0)
        : this([], [intercept], [slope])
    {
    }

    /// <summary>A game rewrites its offers in place, so that training allocates nothing, but never a cost.</summary>
    internal double[] Intercepts { get; }

    internal double[] Slopes { get; }

    internal int Pieces => Intercepts.Length;

    /// <summary>The line <c>price = intercept + slope * q</c>, whose slope may not be negative.</summary>
    public static SupplyCurve Linear(double intercept, double slope = 0) => Checked(new(intercept, slope));

    /// <summary>Flat steps, with outputs that rise and prices that never fall. The last goes on without end.</summary>
    public static SupplyCurve Steps(params IReadOnlyList<(double UpToMw, double Price)> steps)
    {
        var rises = steps.Zip(steps.Skip(1), (low, high) => low.UpToMw < high.UpToMw && low.Price <= high.Price);
        if (steps.Count == 0 || rises.Contains(false))
        {
            throw new ArgumentException("Give steps whose outputs rise and whose prices never fall.", nameof(steps));
        }

        double[] breaksMw = [.. steps.SkipLast(1).Select(step => step.UpToMw)];
        return Checked(new(breaksMw, [.. steps.Select(step => step.Price)], new double[steps.Count]));
    }

    /// <summary>This curve with every price multiplied by a markup, which may not be negative.</summary>
    public SupplyCurve Times(double markup)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(markup, 0);
        double[] Scaled(double[] values) => Array.ConvertAll(values, value => markup * value);
        return Checked(new(_breaksMw, Scaled(Intercepts), Scaled(Slopes)));
    }

    internal double StartMw(int piece) => piece == 0 ? double.NegativeInfinity : _breaksMw[piece - 1];

    internal double EndMw(int piece) => piece == _breaksMw.Length ? double.PositiveInfinity : _breaksMw[piece];

    /// <summary>The price of the last MW of an output.</summary>
    public double PriceAt(double mw)
    {
        var piece = 0;
        while (mw > EndMw(piece))
        {
            piece++;
        }

        return Intercepts[piece] + (Slopes[piece] * mw);
    }

    /// <summary>The area under the curve from 0 to an output: money per hour.</summary>
    public double Area(double mw)
    {
        var area = 0.0;
        for (var piece = 0; piece < Pieces; piece++)
        {
            var from = Math.Clamp(0, StartMw(piece), EndMw(piece));
            var to = Math.Clamp(mw, StartMw(piece), EndMw(piece));
            area += (to - from) * (Intercepts[piece] + (Slopes[piece] * (from + to) / 2));
        }

        return area;
    }

    internal SupplyCurve Copy() => new(_breaksMw, [.. Intercepts], [.. Slopes]);

    private static SupplyCurve Checked(SupplyCurve curve) =>
        curve.Intercepts.All(double.IsFinite) && curve.Slopes.All(slope => slope is >= 0 and < double.PositiveInfinity)
            ? curve
            : throw new ArgumentException("An offer needs finite prices that never fall as output rises.");

    /// <summary>Whether a piece's price rises by at most a fifth between two limits of output.</summary>
    internal bool IsNearlyFlat(int piece, double minMw, double maxMw) =>
        Slopes[piece] * (Math.Min(EndMw(piece), maxMw) - Math.Max(StartMw(piece), minMw))
        <= 0.2 * Math.Abs(Intercepts[piece]);
}
