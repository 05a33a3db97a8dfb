using BidLab.Markets.Solvers;

namespace BidLab.Markets.Blocks;

internal enum Direction
{
    Up,
    Down,
}

/// <summary>Where a unit stands in one period, which decides the room that it has.</summary>
/// <param name="Output">Its output.</param>
/// <param name="On">1 while it runs.</param>
/// <param name="Firm">The part of its output that delivers accepted blocks, which cannot be turned down.</param>
internal sealed record UnitState(Variable Output, Variable On, IReadOnlyList<Term> Firm);

/// <summary>The regulation and reserve of one period in one direction.</summary>
/// <param name="CapacityMw">By provider.</param>
/// <param name="MileageMw">By provider, per hour.</param>
/// <param name="ReserveMw">By unit of <see cref="BlockCase.ReserveUnits"/>.</param>
internal sealed record ServiceResult(double[] CapacityMw, double[] MileageMw, double[] ReserveMw)
{
    public int Period { get; init; }

    public Direction Direction { get; init; }

    public RequirementResult Capacity { get; init; }

    public RequirementResult Mileage { get; init; }

    public RequirementResult Reserve { get; init; }

    /// <summary>Per hour. A whole requirement of mileage is worth as much as one of capacity.</summary>
    public double ShortfallCost(BlockCase market) =>
        market.ShortfallPrice
        * (Capacity.ShortfallMw + (Mileage.ShortfallMw / market.MileageRatio) + Reserve.ShortfallMw);
}

/// <summary>
/// Regulation capacity, mileage and reserve in one period and one direction, and the room that they share.
/// </summary>
internal sealed class ServiceConstraints
{
    private readonly Model _model;
    private readonly BlockCase _market;
    private readonly int _period;
    private readonly Direction _direction;
    private readonly List<(Variable Capacity, Variable Mileage)> _regulation = [];
    private readonly List<Variable> _reserves = [];
    private readonly List<(int Unit, Variable Mw)> _held = [];
    private Requirement? _capacity;
    private Requirement? _mileage;
    private Requirement? _reserve;

    public ServiceConstraints(Model model, BlockCase market, int period, Direction direction)
    {
        (_model, _market, _period, _direction) = (model, market, period, direction);
    }

    public int Period => _period;

    private double ReserveShare => _direction == Direction.Up ? _market.ReserveUpShare : _market.ReserveDownShare;

    /// <summary>
    /// Capacity &lt;= its limit (eqs. 27-28), capacity &lt;= mileage &lt;= ratio * capacity (eqs. 30-31).
    /// </summary>
    public void AddRegulation(double demandMw, PerformanceWeighting weighting, IReadOnlyList<UnitState> units)
    {
        foreach (var provider in _market.Providers)
        {
            var weight = provider.Weight(weighting);
            var capacity = Shared(provider.MaxMw, weight * provider.CapacityPrice);
            var mileage = Shared(provider.MaxMw * provider.MileageRatio, weight * provider.MileagePrice);
            _model.AddAtLeast([mileage, -capacity], 0);
            _model.AddAtMost([mileage, -provider.MileageRatio * capacity], 0);
            if (_model[units[provider.Unit].On].IsInteger)
            {
                // The headroom implies this, but it shortens the search.
                _model.AddAtMost([capacity, -provider.MaxMw * units[provider.Unit].On], 0);
            }

            _regulation.Add((capacity, mileage));
            _held.Add((provider.Unit, capacity));
        }

        var (requiredMw, ratio, price) =
            (_market.RegulationShare * demandMw, _market.MileageRatio, _market.ShortfallPrice);
        _capacity = new Requirement(_model, _regulation.Select(award => award.Capacity), requiredMw, price);
        _mileage = new Requirement(
            _model, _regulation.Select(award => award.Mileage), ratio * requiredMw, price / ratio);
    }

    /// <summary>Each unit's reserve is at most what it can ramp in one period (eqs. 33-34).</summary>
    public void AddReserve(double demandMw)
    {
        if (ReserveShare == 0)
        {
            return;
        }

        foreach (var g in _market.ReserveUnits)
        {
            var unit = _market.System.Generators[g];
            var rampMwPerHour = _direction == Direction.Up ? unit.RampUpMwPerHour : unit.RampDownMwPerHour;
            _reserves.Add(
                _model.AddVariable(0, Math.Min(rampMwPerHour * _market.System.PeriodHours, unit.MaxMw - unit.MinMw)));
            _held.Add((g, _reserves[^1]));
        }

        _reserve = new Requirement(_model, _reserves, ReserveShare * demandMw, _market.ShortfallPrice);
    }

    /// <summary>Energy, regulation and reserve share a unit's range, so that no MW is sold twice.</summary>
    public void AddHeadroom(IReadOnlyList<UnitState> units)
    {
        foreach (var held in _held.GroupBy(award => award.Unit, award => award.Mw))
        {
            var (unit, (output, on, firm)) = (_market.System.Generators[held.Key], units[held.Key]);
            if (_direction == Direction.Up)
            {
                _model.AddAtMost([output, .. held, -unit.UpperMw(_period) * on], 0);
            }
            else if (_market.Aggregators.Any(aggregator => aggregator.Unit == held.Key))
            {
                // An aggregator regulates down by consuming more, so it needs no output.
                _model.AddAtMost([.. held, -output], unit.UpperMw(_period));
            }
            else
            {
                _model.AddAtMost([.. held, -output, unit.LowerMw(_period) * on], 0);
                if (firm.Count > 0)
                {
                    _model.AddAtMost([.. held, -output, .. firm], 0);
                }
            }
        }
    }

    /// <summary>Takes other prices of the same providers.</summary>
    public void SetOffers(IReadOnlyList<RegulationProvider> providers, PerformanceWeighting weighting)
    {
        for (var p = 0; p < _regulation.Count; p++)
        {
            var (provider, (capacity, mileage)) = (providers[p], _regulation[p]);
            _model.SetCost(capacity, provider.Weight(weighting) * provider.CapacityPrice);
            _model.SetCost(mileage, provider.Weight(weighting) * provider.MileagePrice);
        }
    }

    public void SetDemand(double demandMw)
    {
        _capacity?.Set(_market.RegulationShare * demandMw);
        _mileage?.Set(_market.MileageRatio * (_market.RegulationShare * demandMw));
        _reserve?.Set(ReserveShare * demandMw);
    }

    /// <summary>The last result, at the prices of a solution with the same quantities.</summary>
    public ServiceResult Reprice(ServiceResult last, Solution solution) => last with
    {
        Capacity = _capacity?.Read(solution) ?? default,
        Mileage = _mileage?.Read(solution) ?? default,
        Reserve = _reserve?.Read(solution) ?? default,
    };

    public ServiceResult Read(Solution solution)
    {
        double Awarded(Variable award) => solution[award] > 1e-9 ? solution[award] : 0;
        var (capacityMw, mileageMw) = (new double[_market.Providers.Count], new double[_market.Providers.Count]);
        for (var p = 0; p < _regulation.Count; p++)
        {
            (capacityMw[p], mileageMw[p]) = (Awarded(_regulation[p].Capacity), Awarded(_regulation[p].Mileage));
        }

        // Reserve costs nothing to offer, so more than the requirement may be free. Only the requirement is awarded.
        var reserve = _reserve?.Read(solution) ?? default;
        var freeMw = _reserve is null ? new double[_market.ReserveUnits.Count] : [.. _reserves.Select(Awarded)];
        var needed = freeMw.Sum() > reserve.RequiredMw ? reserve.RequiredMw / freeMw.Sum() : 1;
        return new ServiceResult(capacityMw, mileageMw, Array.ConvertAll(freeMw, mw => needed * mw))
        {
            Period = _period,
            Direction = _direction,
            Capacity = _capacity?.Read(solution) ?? default,
            Mileage = _mileage?.Read(solution) ?? default,
            Reserve = reserve,
        };
    }

    private Variable Shared(double mostMw, double price) => _model.Add(new Column(0, mostMw, price, 0) { TieRank = 0 });
}
