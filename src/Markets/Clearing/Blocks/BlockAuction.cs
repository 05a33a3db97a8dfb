using BidLab.Markets.Grid;
using BidLab.Markets.Solvers;

namespace BidLab.Markets.Clearing.Blocks;

/// <summary>The result of stage 1.</summary>
/// <param name="Awards">By order.</param>
/// <param name="Periods">Prices, which are equal across an island, and the quantities of units and loads.</param>
internal sealed record AuctionResult(IReadOnlyList<Award> Awards, IReadOnlyList<PeriodResult> Periods);

/// <summary>
/// Stage 1: the greatest declared welfare (eq. 1). It knows each unit's capacity and the aggregators' limits, but not
/// line limits, minimum outputs, ramps or the costs of starting.
/// </summary>
internal static class BlockAuction
{
    private const double Gap = 1e-9;

    public static AuctionResult Clear(BlockCase market)
    {
        var system = market.System;
        var copperPlate = new DcNetwork(system with
        {
            Lines = [.. system.Lines.Select(line => line with { LimitMw = double.PositiveInfinity })],
        });
        var results = Windows(market).Select(window => Clear(market, copperPlate, window)).ToList();
        return new AuctionResult(
            Award.Join(results.SelectMany(result => result.Awards)), [.. results.SelectMany(result => result.Periods)]);
    }

    private static ((int Order, Award Award)[] Awards, PeriodResult[] Periods) Clear(
        BlockCase market, DcNetwork network, Window window)
    {
        using var model = new Model();
        var orders = market.Orders.Index()
            .Where(order => window.Overlaps(order.Item.First, order.Item.Mw.Length))
            .Select(order => (order.Index, Variables: OrderVariables.Submitted(model, window.Cut(order.Item))))
            .ToList();
        AddLinks(model, [.. orders.Select(order => (market.Orders[order.Index], order.Variables))]);
        var dispatch = new OrderDispatch(
            model, market, network, window, orders.SelectMany(order => order.Variables.Deliveries));

        var switches = orders.SelectMany(order => order.Variables.Switches).ToList();
        if (WholeNumbers.Decide(model, switches, Gap) is null || model.Solve() is not { } solution)
        {
            throw BlockShortage.InAuction(market, window);
        }

        return (
            [.. orders.Select(order => (order.Index, order.Variables.Read(solution)))],
            [.. window.Periods.Select(t => dispatch.Read(t, solution))]);
    }

    // A child's share is at most its parent's, so a child may carry a parent that would lose money alone.
    private static void AddLinks(Model model, List<(Order Order, OrderVariables Variables)> orders)
    {
        var byName = orders.ToLookup(order => order.Order.Name, order => order.Variables);
        foreach (var (child, variables) in orders.Where(order => order.Order.Parent is not null))
        {
            var parent = byName[child.Parent!].First().Share.Select(term => -term.Coefficient * term.Variable);
            model.AddAtMost([.. variables.Share, .. parent], 0);
        }
    }

    // Days that no block or link joins are separate problems, and searching them apart is far quicker.
    private static IEnumerable<Window> Windows(BlockCase market)
    {
        var byName = market.Orders.ToLookup(order => order.Name);
        var reaches = market.Orders.Where(order => order.IsBlock)
            .Select(order => (Block: order, Parent: byName[order.Parent ?? order.Name].First()))
            .Select(pair => new Window(
                Math.Min(pair.Block.First, pair.Parent.First), Math.Max(pair.Block.End, pair.Parent.End)))
            .ToList();
        var cuts = market.System.Days()
            .Select(day => day.First)
            .Where(cut => !reaches.Exists(reach => reach.First < cut && cut < reach.End));
        return Window.Between(cuts, market.System.Periods);
    }
}
