namespace BidLab.Markets.Solvers.Warm;

/// <summary>
/// The number <c>Value + Nudge * e</c> for a vanishingly small e, so the nudge counts only between equal values.
/// </summary>
internal readonly record struct Nudged(double Value, double Nudge = 0)
{
    private const double Tolerance = 1e-8;

    /// <summary>1, -1, or 0 if both parts are mere rounding.</summary>
    public int Sign => Value > Tolerance ? 1
        : Value < -Tolerance ? -1
        : Nudge > Tolerance ? 1
        : Nudge < -Tolerance ? -1
        : 0;

    /// <summary>The same number, less a value that is mere rounding.</summary>
    public Nudged Cleaned => Math.Abs(Value) <= Tolerance ? new(0, Nudge) : this;

    public static Nudged operator +(Nudged a, Nudged b) => new(a.Value + b.Value, a.Nudge + b.Nudge);

    public static Nudged operator -(Nudged a, Nudged b) => new(a.Value - b.Value, a.Nudge - b.Nudge);

    public static Nudged operator *(double factor, Nudged a) => new(factor * a.Value, factor * a.Nudge);
}
