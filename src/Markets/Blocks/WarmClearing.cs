using BidLab.Markets.Grid;
using BidLab.Markets.Solvers.Warm;

namespace BidLab.Markets.Blocks;

/// <summary>
/// <see cref="BlockClearing"/> for one case at ever new prices, on models that are built once. It leaves out the
/// objective, and takes a case that stage 2 clears in one window, with any regulation in it.
/// </summary>
internal sealed class WarmClearing(
    AuctionModel auctionModel, WarmStage firstStage, JointModel jointModel, WarmStage secondStage)
{
    // The last results, whose quantities stand for as long as the solvers' values do.
    private (BlockCase Market, double[] Values, AuctionResult Result)? _auction;
    private (double[] Values, BlockOutcome Result)? _outcome;

    public long Regime => Regimes.Join(firstStage.Regime, secondStage.Regime);

    /// <summary>Starts from the given offers. Null if it cannot take the case.</summary>
    public static WarmClearing? For(BlockCase market, DcNetwork network, BlockRules rules)
    {
        var (system, window) = (market.System, new Window(0, market.System.Periods));
        if (system.Days().Count > rules.DaysPerClearing || rules.Regulation == RegulationClearing.Sequential)
        {
            return null;
        }

        var first = new AuctionModel(market, BlockAuction.CopperPlate(system), window);
        if (first.TryWarmUp() is not { } firstStage || firstStage.TrySolve() is not { } solution)
        {
            return null;
        }

        // Stage 2 is written for all blocks, and each clearing cuts them to their awards.
        var auction = first.Read(solution);
        var all = auction with { Awards = [.. market.Orders.Select(order => new Award(order.First, order.Mw))] };
        var second = new JointModel(market, network, all, rules, window, system.Units);
        firstStage.Forget();
        return second.TryWarmUp(auction) is { } secondStage
            ? new WarmClearing(first, firstStage, second, secondStage)
            : null;
    }

    /// <summary>The outcome at other prices, or null if only the general solver can tell it.</summary>
    public BlockOutcome? TryClear(BlockCase market)
    {
        if (TryAuction(market) is not { } auction || !jointModel.TrySet(market, auction, secondStage.Solver))
        {
            return null;
        }

        if (secondStage.TrySolve() is not { } solution)
        {
            return null;
        }

        var outcome = _outcome is var (values, last) && values == solution.Values
            ? jointModel.Reprice(last with { Market = market, Auction = auction }, solution)
            : jointModel.Read(market, auction, solution);
        _outcome = (solution.Values, outcome);
        return outcome;
    }

    public void Forget()
    {
        firstStage.Forget();
        secondStage.Forget();
        _auction = null;
    }

    private static bool HaveSameEnergyOffers(BlockCase one, BlockCase other) =>
        one.Offers == other.Offers && one.Orders == other.Orders;

    private AuctionResult? TryAuction(BlockCase market)
    {
        var last = _auction;
        if (last is not null && HaveSameEnergyOffers(last.Value.Market, market))
        {
            return last.Value.Result;
        }

        _auction = null;
        auctionModel.SetOffers(market);
        if (firstStage.TrySolve() is not { } solution)
        {
            return null;
        }

        var result = last is var (_, values, before) && values == solution.Values
            ? auctionModel.Reprice(before, solution)
            : auctionModel.Read(solution);
        _auction = (market, solution.Values, result);
        return result;
    }
}
