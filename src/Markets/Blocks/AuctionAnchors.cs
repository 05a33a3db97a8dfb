using BidLab.Markets.Constraints;
using BidLab.Markets.Solvers;
using BidLab.Markets.Solvers.Warm;

namespace BidLab.Markets.Blocks;

/// <summary>
/// Accepted blocks set no price in stage 2, so where they alone meet the load, anything down to the floor supports
/// the dispatch. This picks, of the prices that support it, those nearest to stage 1's at the blocks' buses: the
/// prices of a second solve in which a sliver can be bought or sold there at stage 1's price.
/// </summary>
internal sealed class AuctionAnchors
{
    private const double SliverMw = 1e-4;

    private readonly Model _model;
    private readonly List<(int Period, int Bus, Variable Mw)> _anchors;

    // By anchor, the volumes of the blocks at its place.
    private readonly Variable[][] _blocks;

    public AuctionAnchors(Model model, AuctionResult auction, IEnumerable<Delivery> deliveries)
    {
        _model = model;
        var places = deliveries
            .Where(delivery => delivery.Order.IsBlock && model[delivery.Mw.Variable].Upper > Award.NoticeableMw)
            .GroupBy(delivery => (delivery.Period, delivery.Order.Bus), delivery => delivery.Mw.Variable)
            .ToList();
        _blocks = [.. places.Select(place => place.ToArray())];
        _anchors =
        [
            .. places.Select(place => place.Key).Select(place =>
                (place.Period, place.Bus, model.AddVariable(0, 0, auction.Periods[place.Period].Prices[place.Bus]))),
        ];
    }

    public ILookup<int, Injection> Injections =>
        _anchors.ToLookup(anchor => anchor.Period, anchor => new Injection(anchor.Bus, anchor.Mw));

    public IEnumerable<Variable> Variables => _anchors.Select(anchor => anchor.Mw);

    /// <summary>Has a warm solver choose those prices, for another auction whose awards are already set.</summary>
    public void Set(AuctionResult auction, WarmSolver? solver)
    {
        for (var k = 0; k < _blocks.Length; k++)
        {
            var ((period, bus, mw), isAccepted) = (_anchors[k], false);
            foreach (var block in _blocks[k])
            {
                isAccepted |= _model[block].Upper > Award.NoticeableMw;
            }

            _model.SetCost(mw, auction.Periods[period].Prices[bus]);
            solver?.SetSliver(mw, isAccepted);
        }
    }

    /// <summary>The same quantities with those prices, if they pass the optimality conditions.</summary>
    public Solution NearestPrices(Solution optimum)
    {
        if (_anchors.Count == 0)
        {
            return optimum;
        }

        _anchors.ForEach(anchor => _model.SetBounds(anchor.Mw, -SliverMw, SliverMw));
        var isNearest = _model.SolveToAnyOptimum() is not { } trial || Distance(optimum) <= Distance(trial) + 1e-6;
        var anchored = isNearest ? null : _model.Solve();
        _anchors.ForEach(anchor => _model.SetBounds(anchor.Mw, 0, 0));
        var repriced = anchored is null ? optimum : new Solution(_model, optimum.Values, anchored.Duals);
        return anchored is not null && Optimality.Holds(_model, repriced) ? repriced : optimum;
    }

    // An anchor's reduced cost is stage 1's price less stage 2's.
    private double Distance(Solution solution) => _anchors.Sum(anchor => Math.Abs(solution.ReducedCost(anchor.Mw)));
}
