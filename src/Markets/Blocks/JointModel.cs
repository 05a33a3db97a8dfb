using BidLab.Markets.Cases;
using BidLab.Markets.Constraints;
using BidLab.Markets.Grid;
using BidLab.Markets.Metrics;
using BidLab.Markets.Solvers;
using BidLab.Markets.Solvers.Warm;

namespace BidLab.Markets.Blocks;

/// <summary>
/// Stage 2's result in one window. The lists are those of <see cref="BlockOutcome"/>, for its periods.
/// </summary>
internal sealed record JointResult(
    PeriodResult[] Periods, bool[][] On, ServiceResult[] Services, (int Order, Award Award)[] Deliveries)
{
    public double Objective { get; init; }

    public double MipGap { get; init; }
}

/// <summary>
/// Stage 2: energy, regulation and reserve at least cost (eq. 20) on the network. Stage 1 binds it through the blocks
/// alone. A rejected block is gone. An accepted one keeps its periods and volumes as a price taker, offered at the
/// floor or bid at the cap, and so gives way only where it must. Everything else is cleared afresh.
/// </summary>
internal sealed class JointModel : IDisposable
{
    private const int MostSwitchesSolvedExactly = 100;
    private const double ExactGap = 1e-9;
    private const double UsualGap = 5e-4;

    private readonly Model _model = new();
    private readonly BlockCase _market;
    private readonly BlockRules _rules;
    private readonly Window _window;
    private readonly List<(int Index, OrderVariables Variables)> _orders = [];
    private readonly AuctionAnchors _anchors;
    private readonly OrderDispatch _dispatch;
    private readonly UnitState[][] _units;
    private readonly ServiceModel _services;
    private readonly ServiceConstraints[] _bought;
    private readonly List<Variable> _switches;

    // What a warm model was last set to.
    private (AuctionResult? Auction, IReadOnlyList<Award>? Awards) _set;

    /// <param name="market">The case and its offers.</param>
    /// <param name="network">Its network.</param>
    /// <param name="auction">Stage 1.</param>
    /// <param name="rules">The design.</param>
    /// <param name="window">The periods to clear.</param>
    /// <param name="units">The generators over those periods, in the state in which they enter them.</param>
    public JointModel(
        BlockCase market,
        DcNetwork network,
        AuctionResult auction,
        BlockRules rules,
        Window window,
        IReadOnlyList<Generator> units)
    {
        (_market, _rules, _window) = (market, rules, window);
        foreach (var (index, order) in market.Orders.Index())
        {
            AddOrder(index, order, auction.Awards[index]);
        }

        var deliveries = _orders.SelectMany(order => order.Variables.Deliveries).ToList();
        _anchors = new AuctionAnchors(_model, auction, deliveries);
        _dispatch = new OrderDispatch(_model, market, network, window, deliveries, _anchors.Injections);
        _units = AddUnits(units, deliveries);
        _services = new ServiceModel(market, auction, window, rules.Weighting);
        _bought = _services.Add(_model, _units, withRegulation: rules.Regulation == RegulationClearing.Joint);
        _switches = [.. _units.SelectMany(states => states.Select(unit => unit.On)).Where(on => _model[on].IsInteger)];
    }

    private double WantedGap => _rules.MipGap ?? (_switches.Count <= MostSwitchesSolvedExactly ? ExactGap : UsualGap);

    /// <summary>
    /// Commits the units, then prices with the commitment fixed (eq. 39). Null if nothing is feasible.
    /// </summary>
    public JointResult? TryClear()
    {
        if (WholeNumbers.Decide(_model, _switches, WantedGap) is not { } gap || _model.Solve() is not { } optimum)
        {
            return null;
        }

        var solution = _anchors.NearestPrices(optimum);
        var (bought, cost) = (Array.ConvertAll(_bought, service => service.Read(solution)), solution.Objective);
        if (_rules.Regulation == RegulationClearing.Sequential)
        {
            cost -= bought.Sum(service => service.ShortfallCost(_market));
            (bought, var laterCost) = _services.ClearAfter(solution, _units);
            cost += laterCost;
        }

        return new JointResult(
            Periods(solution),
            On(solution),
            bought,
            [.. _orders.Select(order => (order.Index, order.Variables.Read(solution)))])
        {
            Objective = _market.System.PeriodHours * cost,
            MipGap = gap,
        };
    }

    /// <summary>
    /// For a model of the whole case with every block in it. Null if the warm solver cannot take it, or if the search
    /// may stop short of the best commitment, which the warm one would find.
    /// </summary>
    public WarmStage? TryWarmUp(AuctionResult auction) =>
        (WantedGap <= ExactGap || _switches.TrueForAll(on => _model[on].Lower == _model[on].Upper))
        && TrySet(_market, auction, null)
            ? WarmStage.For(_model, _switches, _anchors.Variables)
            : null;

    /// <summary>Gives such a model other prices and awards. False if a block has moved to other periods.</summary>
    public bool TrySet(BlockCase market, AuctionResult auction, WarmSolver? solver)
    {
        foreach (var service in _bought)
        {
            service.SetOffers(market.Providers, _rules.Weighting);
            if (auction.Awards != _set.Awards)
            {
                service.SetDemand(market.DemandMw(service.Period, auction.Periods[service.Period], auction.Awards));
            }
        }

        var isSet = ReferenceEquals(auction, _set.Auction);
        _set = (null, auction.Awards);
        if (!isSet && !TrySetEnergy(market, auction, solver))
        {
            return false;
        }

        _set.Auction = auction;
        return true;
    }

    public BlockOutcome Read(BlockCase market, AuctionResult auction, Solution solution) => new(market, auction)
    {
        Periods = Periods(solution),
        Deliveries = _orders.ConvertAll(order => order.Variables.Read(solution)),
        On = On(solution),
        Services = Array.ConvertAll(_bought, service => service.Read(solution)),
    };

    /// <summary>The last outcome, at the prices of a solution with the same quantities.</summary>
    public BlockOutcome Reprice(BlockOutcome last, Solution solution) => last with
    {
        Periods = _dispatch.Reprice(last.Periods, solution),
        Services = [.. _bought.Select((service, k) => service.Reprice(last.Services[k], solution))],
    };

    public void Dispose() => _model.Dispose();

    private PeriodResult[] Periods(Solution solution) => [.. _window.Periods.Select(t => _dispatch.Read(t, solution))];

    private bool[][] On(Solution solution) =>
        Array.ConvertAll(_units, units => Array.ConvertAll(units, unit => solution[unit.On] > 0.5));

    private bool TrySetEnergy(BlockCase market, AuctionResult auction, WarmSolver? solver)
    {
        _dispatch.SetOffers(market.Offers);
        foreach (var (index, variables) in _orders)
        {
            var (order, award) = (market.Orders[index], auction.Awards[index]);
            if (award.First != order.First)
            {
                return false;
            }

            if (order.IsBlock)
            {
                variables.Set(award.Mw, TakersPrice(order));
            }
            else
            {
                variables.Reprice(order);
            }
        }

        _anchors.Set(auction, solver);
        return true;
    }

    private double TakersPrice(Order block) => block.Side == OrderSide.Sell
        ? Math.Min(_market.PriceFloor, block.Prices[0])
        : Math.Max(_market.PriceCap, block.Prices[0]);

    private void AddOrder(int index, Order order, Award award)
    {
        if (!_window.Overlaps(award.First, award.Mw.Length))
        {
            return;
        }

        if (!order.IsBlock)
        {
            _orders.Add((index, OrderVariables.Divisible(_model, _window.Cut(order))));
            return;
        }

        var (price, limit) = (order.Prices[0], TakersPrice(order));
        var firm = _window.Cut(
            order with { First = award.First, Mw = award.Mw, Prices = Array.ConvertAll(award.Mw, _ => limit) });
        _orders.Add((index, OrderVariables.Divisible(_model, firm)));

        // This constant makes a block that is delivered in full count at its own price.
        _model.AddVariable(1, 1, order.Sign * (price - limit) * firm.Mw.Sum());
    }

    // By period, then by unit.
    private UnitState[][] AddUnits(IReadOnlyList<Generator> units, List<Delivery> deliveries)
    {
        var firm = deliveries.Where(delivery => delivery.Order.IsBlock)
            .ToLookup(delivery => (delivery.Order.Unit, delivery.Period), delivery => delivery.Mw);
        var on = units.Select(AddCommitment).ToList();
        UnitState State(int g, int t) => new(_dispatch.Output(t, g), on[g][t - _window.First], [.. firm[(g, t)]]);

        return [.. _window.Periods.Select(t => units.Select((_, g) => State(g, t)).ToArray())];
    }

    // Output limits (eq. 23), ramps (eqs. 24-25), and starts and stops. Returns whether the unit is on in each period.
    private IReadOnlyList<Variable> AddCommitment(Generator unit, int g)
    {
        var hours = _market.System.PeriodHours;
        Variable[] outputs = [.. _window.Periods.Select(t => _dispatch.Output(t, g))];
        var rampsWithBlocks = unit is { InService: true, HasRampLimit: true }
            && _market.Orders.Any(order => order.IsBlock && order.Unit == g);
        if (rampsWithBlocks || CommitmentConstraints.AreNeeded(unit))
        {
            var commitment = new CommitmentConstraints(_model, unit, hours, outputs);
            if (rampsWithBlocks)
            {
                AddRampsWhileOn(unit, outputs, commitment);
            }
            else
            {
                commitment.AddRamps();
            }

            return commitment.On;
        }

        if (unit is { InService: true, HasRampLimit: true })
        {
            _ = new RampConstraints(_model, unit, hours, outputs);
        }

        var always = unit.InService ? _model.AddVariable(1, 1) : _model.AddVariable(0, 0);
        return Array.ConvertAll(outputs, _ => always);
    }

    // Stage 1 ignores ramps, so a unit that sells blocks must be able to start into one and stop out of one at once.
    private void AddRampsWhileOn(Generator unit, Variable[] outputs, CommitmentConstraints commitment)
    {
        var hours = _market.System.PeriodHours;
        var initial = _model.AddVariable(unit.InitialMw ?? 0, unit.InitialMw ?? unit.MaxMw);
        foreach (var (t, output) in outputs.Index())
        {
            var before = t == 0 ? initial : outputs[t - 1];
            _model.AddAtMost([output, -before, -unit.MaxMw * commitment.Start[t]], unit.RampUpMwPerHour * hours);
            _model.AddAtMost([before, -output, -unit.MaxMw * commitment.Stop[t]], unit.RampDownMwPerHour * hours);
        }
    }
}
