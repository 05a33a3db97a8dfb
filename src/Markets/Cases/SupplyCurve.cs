namespace BidLab.Markets.Cases;

/// <summary>
/// A marginal cost or an offer: pieces on each of which <c>price = intercept + slope * q</c>, never falling. The first
/// piece reaches down without end, and the last up. Offers are rewritten in place, so that training allocates nothing;
/// a unit's true cost never is.
/// </summary>
internal sealed class SupplyCurve
{
    private readonly double[] _breaksMw;

    /// <param name="breaksMw">The rising outputs at which one piece gives way to the next.</param>
    /// <param name="intercepts">One per piece, so one more than the breaks.</param>
    /// <param name="slopes">One per piece.</param>
    public SupplyCurve(double[] breaksMw, double[] intercepts, double[] slopes)
    {
        _breaksMw = breaksMw;
        Intercepts = intercepts;
        Slopes = slopes;
    }

    public SupplyCurve(double intercept, double slope = 0)
        : this([], [intercept], [slope])
    {
    }

    public double[] Intercepts { get; }

    public double[] Slopes { get; }

    public int Pieces => Intercepts.Length;

    public double StartMw(int piece) => piece == 0 ? double.NegativeInfinity : _breaksMw[piece - 1];

    public double EndMw(int piece) => piece == _breaksMw.Length ? double.PositiveInfinity : _breaksMw[piece];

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

    public SupplyCurve Copy() => new(_breaksMw, [.. Intercepts], [.. Slopes]);
}
