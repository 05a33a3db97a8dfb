using System.Numerics;

namespace BidLab.Markets.Solvers.Kernel;

/// <summary>The flows that the segments cause on the limited lines, and the room that each line has for them.</summary>
internal sealed class LineFlows(ShiftMatrix shifts)
{
    private readonly double[] _counted = new double[shifts.Segments];

    public double[] Lower { get; } = Lanes.New(shifts.Lines);

    public double[] Upper { get; } = Lanes.New(shifts.Lines);

    /// <summary>As of the last <see cref="Update"/>.</summary>
    public double[] Flow { get; } = Lanes.New(shifts.Lines);

    /// <summary>Forgets the running sums, and with them the rounding that they have gathered.</summary>
    public void Clear()
    {
        Array.Clear(_counted);
        Array.Clear(Flow);
    }

    public void CopyFrom(LineFlows other)
    {
        other.Lower.AsSpan().CopyTo(Lower);
        other.Upper.AsSpan().CopyTo(Upper);
        other.Flow.AsSpan().CopyTo(Flow);
    }

    /// <summary>Adds the effect of each segment that has moved.</summary>
    public void Update(double[] quantities)
    {
        for (var j = 0; j < _counted.Length; j++)
        {
            if (quantities[j] != _counted[j])
            {
                Lanes.AddScaled(Flow, quantities[j] - _counted[j], shifts.Column(j));
                _counted[j] = quantities[j];
            }
        }
    }

    /// <summary>
    /// Moves all flows along some rates. <see cref="Count"/> must then be told the quantities that did it.
    /// </summary>
    public void Move(double step, double[] rates) => Lanes.AddScaled(Flow, step, rates);

    /// <summary>Notes that the flows already hold a segment's quantity.</summary>
    public void Count(int segment, double quantity) => _counted[segment] = quantity;

    /// <summary>
    /// Shortens a step along some rates to where the first line reaches a limit. Returns that line, or -1.
    /// </summary>
    public int FirstToBlock(double[] rates, double leastRate, ref double step)
    {
        ReadOnlySpan<Vector<double>> rate = Lanes.Of(rates);
        ReadOnlySpan<Vector<double>> flow = Lanes.Of(Flow)[..rate.Length];
        ReadOnlySpan<Vector<double>> lower = Lanes.Of(Lower)[..rate.Length], upper = Lanes.Of(Upper)[..rate.Length];
        var (steps, firsts, lines) = (new Vector<double>(step), new Vector<double>(-1), Vector<double>.Indices);
        for (var i = 0; i < rate.Length; i++, lines += new Vector<double>(Vector<double>.Count))
        {
            var limit = Vector.ConditionalSelect(Vector.GreaterThan(rate[i], Vector<double>.Zero), upper[i], lower[i]);
            var reach = (limit - flow[i]) / rate[i];
            var isMoving = Vector.GreaterThan(Vector.Abs(rate[i]), new Vector<double>(leastRate));
            var isFirst = Vector.LessThan(reach, steps) & isMoving;
            steps = Vector.ConditionalSelect(isFirst, reach, steps);
            firsts = Vector.ConditionalSelect(isFirst, lines, firsts);
        }

        var first = -1;
        for (var lane = 0; lane < Vector<double>.Count; lane++)
        {
            (first, step) = steps[lane] < step ? ((int)firsts[lane], steps[lane]) : (first, step);
        }

        step = double.MaxNative(0, step);
        return first;
    }

    /// <summary>Whether other quantities would fit every line. The flows stay those of the present ones.</summary>
    public bool WouldCarry(double[] others, double[] present, double tolerance)
    {
        Update(others);
        var fits = true;
        for (var line = 0; line < shifts.Lines; line++)
        {
            fits &= Excess(line) <= tolerance;
        }

        Update(present);
        return fits;
    }

    /// <summary>How far a line is past its limit; negative if it has room.</summary>
    public double Excess(int line) => double.MaxNative(Flow[line] - Upper[line], Lower[line] - Flow[line]);

    /// <summary>Lists the lines that are within a tolerance of their limit, or past it. Returns how many.</summary>
    public int ListReached(double tolerance, int[] reached)
    {
        ReadOnlySpan<Vector<double>> flow = Lanes.Of(Flow), lower = Lanes.Of(Lower), upper = Lanes.Of(Upper);
        var (count, width) = (0, Vector<double>.Count);
        for (var i = 0; i < flow.Length; i++)
        {
            var excess = Vector.MaxNative(flow[i] - upper[i], lower[i] - flow[i]);
            if (!Vector.GreaterThanOrEqualAny(excess, new Vector<double>(-tolerance)))
            {
                continue;
            }

            for (var line = i * width; line < Math.Min((i + 1) * width, shifts.Lines); line++)
            {
                if (Excess(line) >= -tolerance)
                {
                    reached[count++] = line;
                }
            }
        }

        return count;
    }
}
