using BidLab.Environments.Results;
using BidLab.Reports.Content;

namespace BidLab.Reports.Drawing;

/// <summary>A labelled place on an axis, from 0 at its start to 1 at its end.</summary>
internal readonly record struct Tick(double Position, string Text);

/// <summary>The range of values that an axis shows, and its ticks.</summary>
internal sealed class Scale
{
    /// <summary>Anything further below a logarithmic axis' top is rounding, and would flatten the rest.</summary>
    private const int MostDecades = 8;

    private readonly Axis _axis;
    private readonly double _low;
    private readonly double _high;
    private readonly bool _wholeNumbers;

    /// <summary>Covers the finite values, with this share of their range to spare at each end.</summary>
    public Scale(Axis axis, IEnumerable<double> values, double margin)
    {
        _axis = axis;
        double[] shown = [.. values.Where(double.IsFinite)];
        _wholeNumbers = axis.Unit != Metric.Share && shown.All(double.IsInteger);
        var (low, high) = axis.Log ? LogRange(shown) : LinearRange(shown, axis.FromZero);
        _low = low == 0 && axis.FromZero && !axis.Log ? 0 : low - (margin * (high - low));
        _high = high + (margin * (high - low));
        Floor = axis.Log ? low : double.NegativeInfinity;
    }

    private double Floor { get; }

    /// <summary>Where a value lies, from 0 to 1.</summary>
    public double Position(double value)
    {
        var place = _axis.Log ? Math.Max(Floor, Math.Log10(Math.Max(value, 0))) : value;
        return (place - _low) / (_high - _low);
    }

    /// <summary>At most about this many ticks, at round values.</summary>
    public IReadOnlyList<Tick> Ticks(int most)
    {
        var step = Figures.RoundStep((_high - _low) / most);
        step = _axis.Log || _wholeNumbers ? Math.Max(1, step) : step;
        if (_axis == Axis.Hour && step > 2)
        {
            step = step <= 10 ? (step == 5 ? 4 : 12) : 24 * Figures.RoundStep(Math.Max(1, step / 24));
        }

        List<Tick> ticks = [];
        for (var count = Math.Ceiling((_low / step) - 1e-9); count * step <= _high + (1e-9 * step); count++)
        {
            var value = _axis.Log ? Math.Pow(10, count * step) : count * step;
            ticks.Add(new Tick(Position(value), Text(value, _axis.Log ? value : step)));
        }

        return ticks;
    }

    private static (double Low, double High) LinearRange(double[] values, bool fromZero)
    {
        var (low, high) = values.Length == 0 ? (0, 0) : (values.Min(), values.Max());
        if (fromZero)
        {
            (low, high) = (Math.Min(low, 0), Math.Max(high, 0));
        }

        // Values that differ only by rounding are one value, shown in the middle of a modest range.
        var size = Math.Max(Math.Abs(low), Math.Abs(high));
        if (size < 1e-8)
        {
            return fromZero ? (0, 1) : (-1, 1);
        }

        return high - low > 1e-5 * size ? (low, high) : (low - (0.1 * size), high + (0.1 * size));
    }

    private static (double Low, double High) LogRange(double[] values)
    {
        double[] powers = [.. values.Where(value => value > 0).Select(Math.Log10).DefaultIfEmpty(0)];
        var high = Math.Ceiling(powers.Max());
        var low = Math.Floor(powers.Min()) - (values.Any(value => value <= 0) ? 1 : 0);
        return (Math.Clamp(low, high - MostDecades, high - 1), high);
    }

    private string Text(double value, double step)
    {
        var size = _axis.Log ? value : Math.Max(Math.Abs(_low), Math.Abs(_high));
        var (unit, suffix) = size switch
        {
            _ when _axis.Unit == Metric.Share => (0.01, "%"),
            >= 1e9 when step >= 1e7 => (1e9, "bn"),
            >= 1e6 when step >= 1e4 => (1e6, "M"),
            >= 1e4 when step >= 1e3 => (1e3, "k"),
            _ => (1, ""),
        };
        var decimals = Math.Clamp((int)Math.Ceiling(-Math.Log10(step / unit) - 1e-9), 0, 15);
        return value == 0 ? "0" : Figures.Fixed(value / unit, decimals).Replace('-', '−') + suffix;
    }
}
