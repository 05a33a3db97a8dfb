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
    /// <summary>Values that differ by less than this share may differ only by the solver's tolerance.</summary>
    public const double Noise = 1e-8;

    private const double FinestWidth = 1e-10;
    private const double CoarseWidth = 2e-3;
    private const int MostSamples = 20_000;
    private const double Golden = 0.381966011250105;

    private readonly Func<double, Reading> _read;
    private readonly double _width;
    private readonly List<Sample> _samples = [];
    private readonly List<Parabola> _parabolas = [];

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

    /// <summary>
    /// Whether the best point is a parabola's vertex, and so placed far more exactly than its value can show.
    /// </summary>
    public bool BestIsVertex { get; private set; }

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
            (low, high, inner, atInner) = atProbe > atInner
                ? (inner, high, probe, atProbe)
                : (probe, low, inner, atInner);
        }
    }

    /// <summary>The function anywhere, from the parabolas found where there is one, which costs no reading.</summary>
    public Reading At(double position)
    {
        foreach (var piece in _parabolas)
        {
            if (position >= piece.Start && position <= piece.End)
            {
                var fromMiddle = (2 * (position - piece.Start) / (piece.End - piece.Start)) - 1;
                return new Reading(piece.ValueAt(fromMiddle), piece.Regime);
            }
        }

        return _read(position);
    }

    private Sample Take(double position)
    {
        var (value, regime) = _read(position);
        var sample = new Sample(position, value, regime);
        if (value > Best.Value)
        {
            (Best, BestIsVertex) = (sample, false);
        }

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

        var middle = Take(left.Position + (length / 2));
        var (rise, bend) = ((right.Value - left.Value) / 2, ((right.Value + left.Value) / 2) - middle.Value);
        var parabola = new Parabola(left.Position, right.Position, middle.Value, rise, bend, left.Regime);
        var noise = Noise * Math.Max(Math.Abs(left.Value), Math.Max(Math.Abs(middle.Value), Math.Abs(right.Value)));
        var hasVertex = bend < -noise && Math.Abs(rise) < -2 * bend;
        var u = hasVertex ? -rise / (2 * bend) : 0.5;
        var check = Take(middle.Position + (u * length / 2));
        if (Math.Abs(check.Value - parabola.ValueAt(u)) > noise)
        {
            MaximiseCurved(left.Position, length);
            return;
        }

        _parabolas.Add(parabola);
        if (hasVertex && check.Value >= Best.Value - noise)
        {
            (Best, BestIsVertex) = (check, true);
        }
        else if (Math.Abs(rise) + Math.Abs(bend) <= noise && middle.Value >= Best.Value - noise)
        {
            // The edge of a plateau earns no more than its middle, and would put a kink in the rivals' profits.
            (Best, BestIsVertex) = (middle, false);
        }
    }

    private void MaximiseCurved(double start, double length)
    {
        const int Intervals = 8;
        var values = Enumerable.Range(0, Intervals + 1)
            .Select(i => Take(start + (length * i / Intervals)).Value)
            .ToArray();
        for (var i = 0; i <= Intervals; i++)
        {
            var (before, after) = (Math.Max(i - 1, 0), Math.Min(i + 1, Intervals));
            var (left, right) = (values[before], values[after]);
            if (values[i] >= Math.Max(left, right) && values[i] > Math.Min(left, right))
            {
                var (low, high) = (start + (length * before / Intervals), start + (length * after / Intervals));
                Narrow(position => Take(position).Value, low, high, _width == FinestWidth ? 36 : 16);
            }
        }
    }

    internal readonly record struct Sample(double Position, double Value, long Regime);

    /// <summary>value = middle + rise * u + bend * u^2, as u runs from -1 at the start to 1 at the end.</summary>
    private sealed record Parabola(double Start, double End, double Middle, double Rise, double Bend, long Regime)
    {
        public double ValueAt(double u) => Middle + (u * (Rise + (Bend * u)));
    }
}
