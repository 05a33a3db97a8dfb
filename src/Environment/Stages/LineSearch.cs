namespace BidLab.Environments.Stages;

/// <summary>A value, and a fingerprint of the smooth piece of the function that it lies on.</summary>
internal readonly record struct Reading(double Value, long Regime);

/// <summary>
/// The global maximum on [0, 1] of a function made of smooth pieces. It bisects until every boundary between pieces
/// is pinned down, then finds each piece's own maximum: by its vertex where it is a parabola, as profit is in an
/// intercept, and by golden section elsewhere. A jump's better side is approached to within the finest width.
/// </summary>
internal sealed class LineSearch
{
    private const double FinestWidth = 1e-10;
    private const double CoarseWidth = 2e-3;
    private const int MostSamples = 20_000;
    private const double Golden = 0.381966011250105;

    private readonly Func<double, Reading> _read;
    private readonly double _width;
    private readonly List<Sample> _samples = [];

    /// <summary>Searches at once. A coarse search pins down only the boundaries next to the best value.</summary>
    public LineSearch(Func<double, Reading> read, bool isCoarse)
    {
        _read = read;
        _width = isCoarse ? CoarseWidth : FinestWidth;
        var intervals = isCoarse ? 4 : 16;
        _samples.Add(Take(0));
        for (var i = 1; i <= intervals; i++)
        {
            Partition(_samples[^1], Take((double)i / intervals), _width);
        }

        if (isCoarse)
        {
            RefineBeside(Best);
        }

        for (int first = 0, last; first < _samples.Count; first = last + 1)
        {
            last = _samples.FindIndex(first, sample => sample.Regime != _samples[first].Regime) - 1;
            last = last < 0 ? _samples.Count - 1 : last;
            Maximise(_samples[first], _samples[last]);
        }
    }

    public Sample Best { get; private set; } = new(0, double.NegativeInfinity, 0);

    /// <summary>False if there were too many pieces to visit them all.</summary>
    public bool IsComplete => _samples.Count < MostSamples;

    /// <summary>Narrows a bracket around a maximum by golden section.</summary>
    public static void Narrow(Func<double, double> value, double low, double high, int steps)
    {
        var inner = low + (Golden * (high - low));
        var atInner = value(inner);
        for (var step = 1; step < steps; step++)
        {
            var probe = inner + (Golden * (high - inner));
            var atProbe = value(probe);

            // The bracket's ends swap roles whenever the probe loses, so that the wider part is always probed next.
            (low, high, inner, atInner) = atProbe > atInner ? (inner, high, probe, atProbe) : (probe, low, inner, atInner);
        }
    }

    private Sample Take(double position)
    {
        var (value, regime) = _read(position);
        var sample = new Sample(position, value, regime);
        Best = value > Best.Value ? sample : Best;
        return sample;
    }

    // Appends the samples after the left one, up to and including the right one.
    private void Partition(Sample left, Sample right, double width)
    {
        if (left.Regime != right.Regime && right.Position - left.Position > width && IsComplete)
        {
            var middle = Take((left.Position + right.Position) / 2);
            Partition(left, middle, width);
            Partition(middle, right, width);
        }
        else
        {
            _samples.Add(right);
        }
    }

    private void RefineBeside(Sample best)
    {
        Sample[] coarse = [.. _samples];
        _samples.RemoveRange(1, _samples.Count - 1);
        foreach (var right in coarse.Skip(1))
        {
            var left = _samples[^1];
            Partition(left, right, left == best || right == best ? FinestWidth : _width);
        }
    }

    private void Maximise(Sample left, Sample right)
    {
        var length = right.Position - left.Position;
        if (length < 10 * FinestWidth)
        {
            return;
        }

        // value = middle + rise * u + bend * u^2, for u from -1 to 1.
        var middle = Take(left.Position + (length / 2));
        var rise = (right.Value - left.Value) / 2;
        var bend = ((right.Value + left.Value) / 2) - middle.Value;
        var vertex = bend < 0 && Math.Abs(rise) < -2 * bend ? -rise / (2 * bend) : double.NaN;
        var u = double.IsNaN(vertex) ? 0.5 : vertex;
        var check = Take(middle.Position + (u * length / 2));
        var scale = Math.Max(Math.Abs(left.Value), Math.Max(Math.Abs(middle.Value), Math.Abs(right.Value)));
        if (Math.Abs(check.Value - (middle.Value + (u * (rise + (bend * u))))) > 1e-9 * scale)
        {
            MaximiseCurved(left.Position, length);
        }
    }

    private void MaximiseCurved(double start, double length)
    {
        const int Intervals = 8;
        var values = Enumerable.Range(0, Intervals + 1).Select(i => Take(start + (length * i / Intervals)).Value).ToArray();
        for (var i = 0; i <= Intervals; i++)
        {
            var (before, after) = (Math.Max(i - 1, 0), Math.Min(i + 1, Intervals));
            if (values[i] >= Math.Max(values[before], values[after]) && values[i] > Math.Min(values[before], values[after]))
            {
                var (low, high) = (start + (length * before / Intervals), start + (length * after / Intervals));
                Narrow(position => Take(position).Value, low, high, _width == FinestWidth ? 36 : 16);
            }
        }
    }

    internal readonly record struct Sample(double Position, double Value, long Regime);
}
