using BidLab.Markets;
using BidLab.Markets.Blocks;
using BidLab.Markets.Cases;
using BidLab.Markets.Cases.Reading;

namespace BidLab.Tests.Blocks;

/// <summary>
/// Stage 1 against a search that uses no solver: every choice of blocks, and then a merit order per period.
/// </summary>
public class BruteForceTests
{
    private const int Periods = 4;

    // Two days of two periods, so that some books fall apart into days and others do not.
    private static readonly Case Empty = CaseReader.Parse($"periods: {Periods}\nperiod_minutes: 720");

    [Fact]
    public void Small_random_books_reach_the_greatest_welfare_and_never_beat_divisible_orders()
    {
        var (withBlocks, withLoss) = (0, 0);
        for (var seed = 0; seed < 80; seed++)
        {
            var market = new BlockCase(Empty) { Orders = RandomBook(new Rng(seed), mayMove: seed % 2 == 0) };

            var auction = BlockAuction.Clear(market);

            var welfare = BlockCosts.DeclaredWelfare(market, auction);
            Assert.Equal(Empty.PeriodHours * BestWelfare(market.Orders, []), welfare, 1e-4);
            withBlocks += market.Orders
                .Zip(auction.Awards).Any(pair => pair.First.IsBlock && !pair.Second.IsEmpty) ? 1 : 0;
            if (seed % 2 == 1)
            {
                var hourly = market.WithHourlyOrders();
                var loss = BlockCosts.DeclaredWelfare(hourly, BlockAuction.Clear(hourly)) - welfare;
                Assert.True(loss > -1e-4, $"seed {seed}");
                withLoss += loss > 1 ? 1 : 0;
            }
        }

        Assert.InRange(withBlocks, 40, 80);
        Assert.InRange(withLoss, 20, 40);
    }

    private static List<Order> RandomBook(Rng rng, bool mayMove)
    {
        var orders = new List<Order>();
        double[] Draw(int count, int least, int most) =>
            [.. Enumerable.Range(0, count).Select(_ => (double)rng.Next(least, most))];
        for (var b = 0; b < 6; b++)
        {
            var first = rng.Next(Periods);
            var length = 1 + rng.Next(Math.Min(3, Periods - first));
            var isFlat = rng.Next(2) == 0;
            double[] mw = isFlat ? [.. Enumerable.Repeat(rng.Next(5, 50), length)] : Draw(length, 5, 50);
            double[] prices = [.. Enumerable.Repeat(rng.Next(10, 60), length)];
            orders.Add(new Order($"B{b}", isFlat ? OrderType.Sustaining : OrderType.Flux, first, mw, prices)
            {
                Party = "blocks",
                Side = (OrderSide)rng.Next(2),
                MinShare = 1,
                MaxDelay = mayMove ? rng.Next(Periods - first - length + 1) : 0,
                Parent = b > 0 && rng.Next(4) == 0 ? $"B{rng.Next(b)}" : null,
            });
        }

        orders.AddRange(Enumerable.Range(0, 4).Select(a =>
            new Order($"A{a}", OrderType.Adjustment, 0, Draw(Periods, 0, 40), Draw(Periods, 5, 70))
            {
                Party = "hours",
                Side = (OrderSide)(a % 2),
            }));
        return orders;
    }

    // Each block in turn is rejected (null) or given a delay.
    private static double BestWelfare(IReadOnlyList<Order> orders, int?[] delays)
    {
        var next = orders[delays.Length];
        if (next.IsBlock)
        {
            var isAllowed = next.Parent is null
                || delays[orders.Select(order => order.Name).ToList().IndexOf(next.Parent)] is not null;
            var choices = Enumerable.Range(0, isAllowed ? next.MaxDelay + 1 : 0)
                .Select(delay => (int?)delay).Append(null);
            return choices.Max(choice => BestWelfare(orders, [.. delays, choice]));
        }

        var (welfare, injectedMw) = (0.0, new double[Periods]);
        foreach (var (block, delay) in orders.Zip(delays).Where(pair => pair.Second is not null))
        {
            foreach (var (k, mw) in block.Mw.Index())
            {
                injectedMw[block.First + delay.Value + k] += block.Sign * mw;
                welfare -= block.Sign * mw * block.Prices[0];
            }
        }

        return welfare + injectedMw.Select((mw, t) => MeritOrder([.. orders.Skip(delays.Length)], t, mw)).Sum();
    }

    // Starts with every bid served, and covers them by the cheapest of offers and dropped bids.
    private static double MeritOrder(Order[] hourly, int t, double injectedMw)
    {
        var bids = hourly.Where(order => order.Side == OrderSide.Buy).ToList();
        var (welfare, neededMw) = (bids.Sum(bid => bid.Mw[t] * bid.Prices[t]), bids.Sum(bid => bid.Mw[t]) - injectedMw);
        foreach (var order in hourly.OrderBy(order => order.Prices[t]))
        {
            var mw = Math.Clamp(neededMw, 0, order.Mw[t]);
            (welfare, neededMw) = (welfare - (mw * order.Prices[t]), neededMw - mw);
        }

        return neededMw == 0 ? welfare : double.NegativeInfinity;
    }
}
