using BidLab.Markets.Cases;
using BidLab.Markets.Grid;
using BidLab.Markets.Metrics;

namespace BidLab.Markets.Blocks;

/// <summary>The result of stage 1.</summary>
/// <param name="Awards">By order.</param>
/// <param name="Periods">Prices, which are equal across an island, and the quantities of units and loads.</param>
internal sealed record AuctionResult(IReadOnlyList<Award> Awards, IReadOnlyList<PeriodResult> Periods);

/// <summary>
/// Stage 1: the greatest declared welfare (eq. 1). It knows each unit's capacity, storage and the aggregators' limits,
/// but not line limits, minimum outputs, ramps or the costs of starting.
/// </summary>
internal static class BlockAuction
{
    public static AuctionResult Clear(BlockCase market, int daysPerClearing = 1)
    {
        var copperPlate = CopperPlate(market.System);
        var results = Windows(market, daysPerClearing).Select(window =>
        {
            using var model = new AuctionModel(market, copperPlate, window);
            return model.TryClear() ?? throw BlockShortage.InAuction(market, window);
        }).ToList();
        return new AuctionResult(
            Award.Join(results.SelectMany(result => result.Awards)), [.. results.SelectMany(result => result.Periods)]);
    }

    public static DcNetwork CopperPlate(Case system) => new(system with
    {
        Lines = [.. system.Lines.Select(line => line with { LimitMw = double.PositiveInfinity })],
    });

    // Days that no block or link joins are separate problems, and searching them apart is far quicker. A store
    // joins the days that stage 2 clears together.
    private static IEnumerable<Window> Windows(BlockCase market, int daysPerClearing)
    {
        var byName = market.Orders.ToLookup(order => order.Name);
        var reaches = market.Orders.Where(order => order.IsBlock)
            .Select(order => (Block: order, Parent: byName[order.Parent ?? order.Name].First()))
            .Select(pair => new Window(
                Math.Min(pair.Block.First, pair.Parent.First), Math.Max(pair.Block.End, pair.Parent.End)))
            .ToList();
        var cuts = Window.Firsts(market.System, market.System.Stores.Count > 0 ? daysPerClearing : 1)
            .Where(cut => !reaches.Exists(reach => reach.First < cut && cut < reach.End));
        return Window.Between(cuts, market.System.Periods);
    }
}
