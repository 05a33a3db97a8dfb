using BidLab.Markets.Grid;
using BidLab.Markets.Metrics;
using BidLab.Markets.Solvers;

namespace BidLab.Markets.Blocks;

/// <summary>Stage 1 in one window.</summary>
internal sealed class AuctionModel : IDisposable
{
    private const double Gap = 1e-9;

    private readonly Model _model = new();
    private readonly Window _window;
    private readonly (int Index, OrderVariables Variables)[] _orders;
    private readonly OrderDispatch _dispatch;

    public AuctionModel(BlockCase market, DcNetwork network, Window window)
    {
        _window = window;
        _orders =
        [
            .. market.Orders.Index()
                .Where(order => window.Overlaps(order.Item.First, order.Item.Mw.Length))
                .Select(order => (order.Index, OrderVariables.Submitted(_model, window.Cut(order.Item)))),
        ];
        AddLinks([.. _orders.Select(order => (market.Orders[order.Index], order.Variables))]);
        _dispatch = new OrderDispatch(
            _model, market, network, window, _orders.SelectMany(order => order.Variables.Deliveries));
    }

    private List<Variable> Switches => [.. _orders.SelectMany(order => order.Variables.Switches)];

    /// <summary>Null if nothing is feasible.</summary>
    public ((int Order, Award Award)[] Awards, PeriodResult[] Periods)? TryClear() =>
        WholeNumbers.Decide(_model, Switches, Gap) is null || _model.Solve() is not { } solution
            ? null
            : ([.. _orders.Select(order => (order.Index, order.Variables.Read(solution)))], Periods(solution));

    public WarmStage? TryWarmUp() => WarmStage.For(_model, Switches, slivers: []);

    /// <summary>Takes other prices for the same orders and units.</summary>
    public void SetOffers(BlockCase market)
    {
        _dispatch.SetOffers(market.Offers);
        foreach (var (index, variables) in _orders)
        {
            variables.Reprice(market.Orders[index]);
        }
    }

    /// <summary>The result, if the window is the whole case.</summary>
    public AuctionResult Read(Solution solution) =>
        new(Array.ConvertAll(_orders, order => order.Variables.Read(solution)), Periods(solution));

    /// <summary>The same, where only the prices have moved since the last.</summary>
    public AuctionResult Reprice(AuctionResult last, Solution solution) =>
        last with { Periods = _dispatch.Reprice(last.Periods, solution) };

    public void Dispose() => _model.Dispose();

    private PeriodResult[] Periods(Solution solution) => [.. _window.Periods.Select(t => _dispatch.Read(t, solution))];

    // A child's share is at most its parent's, so a child may carry a parent that would lose money alone.
    private void AddLinks(List<(Order Order, OrderVariables Variables)> orders)
    {
        var byName = orders.ToLookup(order => order.Order.Name, order => order.Variables);
        foreach (var (child, variables) in orders.Where(order => order.Order.Parent is not null))
        {
            var parent = byName[child.Parent!].First().Share.Select(term => -term.Coefficient * term.Variable);
            _model.AddAtMost([.. variables.Share, .. parent], 0);
        }
    }
}
