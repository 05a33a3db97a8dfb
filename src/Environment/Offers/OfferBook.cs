using BidLab.Markets;
using BidLab.Markets.Cases;
using BidLab.Markets.Files;

namespace BidLab.Environments.Offers;

/// <summary>Every unit's current offer, and the decoding of the firms' actions into them.</summary>
internal sealed class OfferBook
{
    private readonly Case _case;
    private readonly OfferShape _shape;
    private readonly SupplyCurve[] _bases;
    private readonly Firm[] _firms;
    private readonly bool _isPerFirm;

    public OfferBook(Case system, OfferSettings settings, Inputs inputs)
    {
        _case = system;
        _shape = new OfferShape(settings);
        _isPerFirm = settings.Per == OfferScope.Firm;
        _firms = [.. Offers.Firms.Select(system, settings)];
        var bidding = _firms.SelectMany(firm => firm.Units).ToHashSet();
        _bases = [.. system.Units.Select((unit, g) => bidding.Contains(g) ? _shape.Basis(unit) : unit.Cost)];
        Curves = Array.ConvertAll(_bases, basis => basis.Copy());
        CheckThatOffersVary(settings, inputs, bidding);
    }

    /// <summary>The firms that bid: one per player.</summary>
    public IReadOnlyList<Firm> Firms => _firms;

    /// <summary>By unit, rewritten in place. A unit that does not bid keeps its true cost.</summary>
    public SupplyCurve[] Curves { get; }

    /// <summary>How many numbers set a firm's offers. A market may append further ones to its action.</summary>
    public int ActionSize(int firm) => Choices(firm).Length * _shape.Size;

    /// <summary>The seat of a firm whose action sets its offers and nothing else.</summary>
    public Player Seat(int firm, Space observations)
    {
        var units = Choices(firm);
        var actions = new BoxSpace(units.SelectMany(_ => _shape.Low), units.SelectMany(_ => _shape.High));
        return new Player(_firms[firm].Name, observations, actions)
        {
            ActionLabels =
            [
                .. units.SelectMany(g => _shape.Labels.Select(
                    label => units.Length > 1 ? $"{_case.Units[g].Name} {label}" : label)),
            ],
            ActionAtMarkup = markup => [.. units.SelectMany(g => _shape.AtMarkup(_bases[g], markup))],
        };
    }

    /// <summary>Decodes the start of each firm's action into <see cref="Curves"/>.</summary>
    public void Write(double[][] actions)
    {
        for (var firm = 0; firm < _firms.Length; firm++)
        {
            Write(firm, actions[firm], Curves);
        }
    }

    /// <summary>Decodes one firm's action into its units' entries of some curves.</summary>
    public void Write(int firm, ReadOnlySpan<double> action, SupplyCurve[] curves)
    {
        var units = _firms[firm].Units;
        for (var u = 0; u < units.Length; u++)
        {
            var numbers = action.Slice(_isPerFirm ? 0 : u * _shape.Size, _shape.Size);
            _shape.Write(numbers, _bases[units[u]], curves[units[u]]);
        }
    }

    /// <summary>
    /// At some actions, the prices at both ends of every piece that is nearly flat, and the value of lost load.
    /// </summary>
    public List<OfferPrice> Prices(double[][] actions)
    {
        Write(actions);
        List<OfferPrice> prices = _case.ValueOfLostLoad is { } lost ? [new(lost)] : [];
        foreach (var (g, unit) in _case.Units.Index().Where(unit => unit.Item.InService))
        {
            var (basis, offer) = (_bases[g], Curves[g]);
            for (var k = 0; k < basis.Pieces; k++)
            {
                var (fromMw, toMw) = (Math.Max(basis.StartMw(k), unit.MinMw), Math.Min(basis.EndMw(k), unit.MaxMw));
                if (toMw > fromMw && basis.IsNearlyFlat(k, unit.MinMw, unit.MaxMw))
                {
                    prices.Add(new(offer.Intercepts[k] + (offer.Slopes[k] * fromMw)));
                    prices.Add(new(offer.Intercepts[k] + (offer.Slopes[k] * toMw)));
                }
            }
        }

        return prices;
    }

    /// <summary>A firm's action in the units of <c>offers.range</c>, for reports.</summary>
    public double[] Describe(int firm, double[] action)
    {
        double[] described = [.. action];
        for (var start = 0; start < ActionSize(firm); start += _shape.Size)
        {
            _shape.Describe(described.AsSpan(start, _shape.Size));
        }

        return described;
    }

    private int[] Choices(int firm) => _isPerFirm ? _firms[firm].Units[..1] : _firms[firm].Units;

    // Absolute prices bound only an intercept or steps, and a multiple of an intercept needs one that is not zero.
    private string Remedy(OfferSettings settings, HashSet<int> bidding) => settings.Vary switch
    {
        OfferPart.Intercept or OfferPart.Steps => "Use offers.prices: [low, high].",
        _ when bidding.All(g => _bases[g].Intercepts[0] != 0) => "Use offers.vary: intercept.",
        _ => "Use offers.vary: intercept, with offers.prices: [low, high].",
    };

    private void CheckThatOffersVary(OfferSettings settings, Inputs inputs, HashSet<int> bidding)
    {
        var frozen = bidding.Order()
            .Where(g => !_shape.CanVary(_bases[g]))
            .Select(g => _case.Units[g].Name)
            .ToList();
        if (frozen.Count == 0)
        {
            return;
        }

        var names = NameList.Of(frozen);
        var message = $"no action can change the offer of {names}, since what it multiplies is zero. "
            + Remedy(settings, bidding);
        if (frozen.Count == bidding.Count)
        {
            throw new InputException(settings.Place, message);
        }

        inputs.Notice(settings.Place, message);
    }
}
