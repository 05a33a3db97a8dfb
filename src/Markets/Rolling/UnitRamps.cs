using BidLab.Markets.Cases;
using BidLab.Markets.Constraints;
using BidLab.Markets.Solvers;

namespace BidLab.Markets.Rolling;

/// <summary>One unit's ramp limits in a window that moves through a horizon.</summary>
internal sealed class UnitRamps(Model model, Generator unit, double periodHours, IReadOnlyList<Variable> outputs)
{
    private readonly IReadOnlyList<Constraint> _rows = new RampConstraints(model, unit, periodHours, outputs).Rows;

    /// <summary>The positions of its rows in the model, one for each period.</summary>
    public Range Rows => _rows[0].Index..(_rows[^1].Index + 1);

    /// <summary>
    /// Limits the moves into some periods, and frees the window's remaining ones. Where the unit's own limits move
    /// faster than it can, as in an outage, the ramp limit gives way by just as much as it must.
    /// </summary>
    /// <param name="seen">The unit, with its availability as now expected.</param>
    /// <param name="first">The period at which the window starts.</param>
    /// <param name="count">How many of its periods lie within the horizon.</param>
    /// <param name="startMw">The output just before it; null leaves the first period free.</param>
    public void Set(Generator seen, int first, int count, double? startMw)
    {
        var (upMw, downMw) = (seen.RampUpMwPerHour * periodHours, seen.RampDownMwPerHour * periodHours);
        var (lowestMw, highestMw) = (startMw ?? double.NegativeInfinity, startMw ?? double.PositiveInfinity);
        for (var k = 0; k < _rows.Count; k++)
        {
            if (k >= count)
            {
                model.SetBounds(_rows[k], double.NegativeInfinity, double.PositiveInfinity);
                continue;
            }

            var (lowerMw, upperMw) = (seen.LowerMw(first + k), seen.UpperMw(first + k));
            var (fallMw, riseMw) = (Math.Max(downMw, lowestMw - upperMw), Math.Max(upMw, lowerMw - highestMw));
            var (least, most) = k == 0 ? (lowestMw - fallMw, highestMw + riseMw) : (-fallMw, riseMw);
            model.SetBounds(_rows[k], least, most);
            (lowestMw, highestMw) = (Math.Max(lowerMw, lowestMw - fallMw), Math.Min(upperMw, highestMw + riseMw));
        }
    }

    /// <summary>The paper's <c>up - down</c> on the move into one of the window's periods; 0 past its end.</summary>
    public double Multiplier(Solution solution, int k) => k < _rows.Count ? -solution.Dual(_rows[k]) : 0;
}
