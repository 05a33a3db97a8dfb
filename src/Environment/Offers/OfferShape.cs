using BidLab.Markets;
using BidLab.Markets.Cases;

namespace BidLab.Environments.Offers;

/// <summary>
/// How a few numbers become one unit's offer. Whatever the numbers, the offer never falls with output.
/// </summary>
internal sealed class OfferShape
{
    private readonly OfferPart _part;
    private readonly bool _isAbsolute;
    private readonly double _low;
    private readonly double _high;

    public OfferShape(OfferSettings settings)
    {
        _part = settings.Vary;
        _isAbsolute = settings.Prices is not null;
        var key = _isAbsolute ? "offers.prices" : "offers.range";
        var scales = _part is OfferPart.Slope or OfferPart.Markup;
        if (_isAbsolute && scales)
        {
            throw new InputException(
                settings.Place,
                "offers.prices cannot bound a slope or a markup. Use offers.range in its place, or vary: intercept.");
        }

        var (low, high) = ActionRange.Read(settings.Prices ?? settings.Range ?? [0, 3], settings.Place, key);
        if (low < 0 && scales)
        {
            throw new InputException(
                settings.Place, $"{key} must not go below 0, where an offer would fall with output.");
        }

        (_low, _high) = (low, high);
        Size = _part == OfferPart.Steps ? settings.Steps : 1;
    }

    /// <summary>How many numbers set one offer.</summary>
    public int Size { get; }

    public IEnumerable<double> Low => Enumerable.Range(0, Size).Select(k => k == 0 ? _low : 0);

    public IEnumerable<double> High => Enumerable.Range(0, Size).Select(k => k == 0 ? _high : 1);

    public IEnumerable<string> Labels
    {
        get
        {
            var unit = _isAbsolute ? "money/MWh" : "multiple of true";
            var part = _part == OfferPart.Markup ? "markup" : _part == OfferPart.Slope ? "slope" : "intercept";
            return Enumerable.Range(1, Size).Select(k => $"{(_part == OfferPart.Steps ? $"step {k}" : part)} ({unit})");
        }
    }

    /// <summary>The curve that actions modify: the unit's true cost, or that cost averaged over equal blocks.</summary>
    public SupplyCurve Basis(Generator unit)
    {
        if (_part != OfferPart.Steps)
        {
            return unit.Cost;
        }

        var widthMw = (unit.MaxMw - unit.MinMw) / Size;
        var edges = Enumerable.Range(0, Size + 1).Select(k => unit.MinMw + (k * widthMw)).ToArray();
        var prices = edges.Zip(edges.Skip(1), (from, to) =>
            to > from ? (unit.Cost.Area(to) - unit.Cost.Area(from)) / (to - from) : unit.Cost.PriceAt(to));
        return new SupplyCurve(edges[1..^1], [.. prices], new double[Size]);
    }

    /// <summary>Whether actions change the offer at all: a multiple of zero is zero.</summary>
    public bool CanVary(SupplyCurve basis) => _isAbsolute || _part switch
    {
        OfferPart.Intercept => basis.Intercepts[0] != 0,
        OfferPart.Slope => basis.Pieces > 1 || basis.Slopes[0] != 0,
        _ => basis.Intercepts.Concat(basis.Slopes).Any(value => value != 0),
    };

    public void Write(ReadOnlySpan<double> action, SupplyCurve basis, SupplyCurve offer)
    {
        var (level, start) = (action[0], basis.Intercepts[0]);
        for (var k = 0; k < basis.Pieces; k++)
        {
            var (intercept, slope) = (basis.Intercepts[k], basis.Slopes[k]);
            switch (_part)
            {
                case OfferPart.Intercept:
                    intercept += (_isAbsolute ? level : level * start) - start;
                    break;
                case OfferPart.Slope:
                    (intercept, slope) = (start + (level * (intercept - start)), level * slope);
                    break;
                case OfferPart.Markup:
                    (intercept, slope) = (level * intercept, level * slope);
                    break;
                default:
                    level = k == 0 ? level : Raise(level, action[k]);
                    intercept = _isAbsolute ? level : level * intercept;
                    intercept = k == 0 ? intercept : Math.Max(intercept, offer.Intercepts[k - 1]);
                    break;
            }

            (offer.Intercepts[k], offer.Slopes[k]) = (intercept, slope);
        }
    }

    /// <summary>Turns an action into the units of the range: each step's level in place of its increment.</summary>
    public void Describe(Span<double> action)
    {
        for (var k = 1; k < Size; k++)
        {
            action[k] = Raise(action[k - 1], action[k]);
        }
    }

    /// <summary>The action nearest to a multiple of the true cost.</summary>
    public IEnumerable<double> AtMarkup(SupplyCurve basis, double markup)
    {
        var level = 0.0;
        for (var k = 0; k < Size; k++)
        {
            var wanted = Math.Clamp(_isAbsolute ? markup * basis.Intercepts[k] : markup, _low, _high);
            yield return k == 0 ? wanted : level < _high ? Math.Max(0, wanted - level) / (_high - level) : 0;
            level = k == 0 ? wanted : Math.Max(level, wanted);
        }
    }

    // A later step rises by a share of the room left under the cap, so steps stay in order and in range without being
    // sorted or clipped, which would distort gradients.
    private double Raise(double level, double share) => level + (share * (_high - level));
}
