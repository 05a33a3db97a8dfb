using System.Numerics;

namespace BidLab.Markets.Solvers.Kernel;

internal enum SegmentState : byte
{
    /// <summary>Its bounds meet.</summary>
    Fixed,

    /// <summary>Its quantity follows from its price.</summary>
    Sloped,

    FlatAtLower,
    FlatAtUpper,

    /// <summary>Flat and marginal: it sets its price, and its quantity follows from the constraints.</summary>
    Basic,
}

/// <summary>
/// The kernel's variables: quantities x between bounds, each offered at <c>intercept + slope * x</c>.
/// </summary>
internal sealed class Segments(int count)
{
    // Below this relative rise over its width, rounding in the price would move a segment's quantity visibly.
    private const double LeastRise = 2e-7;

    public int Count => count;

    public double[] Lower { get; } = Lanes.New(count);

    public double[] Upper { get; } = Lanes.New(count);

    public double[] Intercept { get; } = Lanes.New(count);

    public double[] Slope { get; } = Lanes.New(count);

    /// <summary>1 / slope, or 0 for a segment that is not sloped.</summary>
    public double[] MwPerPrice { get; } = Lanes.New(count);

    public SegmentState[] State { get; } = new SegmentState[count];

    public double[] Quantity { get; } = Lanes.New(count);

    /// <summary>The nodal price that each segment faces.</summary>
    public double[] Price { get; } = Lanes.New(count);

    /// <summary>
    /// How fast each quantity follows its price: 1 / slope for a sloped segment inside its bounds, else 0.
    /// </summary>
    public double[] Response { get; } = Lanes.New(count);

    /// <summary>Whether two prices are equal but for rounding.</summary>
    public static bool IsTied(double price, double offer) => Math.Abs(price - offer) <= 1e-9 * (1 + Math.Abs(offer));

    /// <summary>Whether a segment is flat and offers exactly its price.</summary>
    public bool IsTiedFlat(int j) =>
        State[j] is not (SegmentState.Fixed or SegmentState.Sloped) && IsTied(Price[j], Intercept[j]);

    public void Set(int j, double lower, double upper, double intercept, double slope)
    {
        (Lower[j], Upper[j], Intercept[j], Slope[j]) = (lower, upper, intercept, slope);
        var isSloped = slope * (upper - lower) > LeastRise * (1e-3 + Math.Abs(intercept));
        MwPerPrice[j] = isSloped ? 1 / slope : 0;
        if (isSloped)
        {
            State[j] = SegmentState.Sloped;
        }
        else if (upper <= lower)
        {
            (State[j], Quantity[j]) = (SegmentState.Fixed, lower);
        }
        else
        {
            Intercept[j] += slope * lower;
            Slope[j] = 0;
            State[j] = State[j] is SegmentState.Fixed or SegmentState.Sloped ? SegmentState.FlatAtLower : State[j];
        }
    }

    /// <summary>Takes over another solution of flat segments.</summary>
    public void CopyFlats(Segments other)
    {
        other.Lower.AsSpan().CopyTo(Lower);
        other.Upper.AsSpan().CopyTo(Upper);
        other.Intercept.AsSpan().CopyTo(Intercept);
        other.State.AsSpan().CopyTo(State);
        other.Quantity.AsSpan().CopyTo(Quantity);
    }

    public void MoveToBound(int j, bool upper) =>
        (State[j], Quantity[j]) = upper ? (SegmentState.FlatAtUpper, Upper[j]) : (SegmentState.FlatAtLower, Lower[j]);

    /// <summary>Puts each flat segment that is not basic at the bound that its price calls for.</summary>
    public void PlaceFlats()
    {
        for (var j = 0; j < count; j++)
        {
            if (State[j] is SegmentState.FlatAtLower or SegmentState.FlatAtUpper)
            {
                // One that is tied stays where it is: rounding would flip it at every solve.
                var isTied = IsTied(Price[j], Intercept[j]);
                MoveToBound(j, upper: isTied ? State[j] == SegmentState.FlatAtUpper : Price[j] > Intercept[j]);
            }
        }
    }

    /// <summary>Sets each sloped quantity from its price. Returns the sum of all absolute quantities.</summary>
    public double FollowPrices()
    {
        var quantity = Lanes.Of(Quantity);
        var response = Lanes.Of(Response);
        ReadOnlySpan<Vector<double>> price = Lanes.Of(Price), intercept = Lanes.Of(Intercept);
        ReadOnlySpan<Vector<double>> lower = Lanes.Of(Lower), upper = Lanes.Of(Upper);
        ReadOnlySpan<Vector<double>> mwPerPrice = Lanes.Of(MwPerPrice);
        var size = Vector<double>.Zero;
        for (var i = 0; i < quantity.Length; i++)
        {
            var wanted = (price[i] - intercept[i]) * mwPerPrice[i];
            var isSloped = Vector.GreaterThan(mwPerPrice[i], Vector<double>.Zero);
            var isInside = Vector.GreaterThan(wanted, lower[i]) & Vector.LessThan(wanted, upper[i]);
            var allowed = Vector.ClampNative(wanted, lower[i], upper[i]);
            quantity[i] = Vector.ConditionalSelect(isSloped, allowed, quantity[i]);
            response[i] = Vector.ConditionalSelect(isInside, mwPerPrice[i], Vector<double>.Zero);
            size += Vector.Abs(quantity[i]);
        }

        return Vector.Sum(size);
    }
}
