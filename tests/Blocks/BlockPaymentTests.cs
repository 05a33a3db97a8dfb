using BidLab.Environments.Blocks;
using BidLab.Markets.Blocks;
using BidLab.Markets.Ledgers;
using BidLab.Tests.Clearing;
using static BidLab.Tests.Blocks.Cleared;

namespace BidLab.Tests.Blocks;

public class BlockPaymentTests
{
    // At a price of 50 the parent loses 100, and the child gains 300.
    [Theory]
    [InlineData("party: P", "party: P", 800 + 200)]
    [InlineData("party: P", "party: Q", 600)]
    [InlineData("unit: P", "unit: P", 800 + 200)]
    [InlineData("unit: P", "party: Q", 600)]
    public void A_parent_is_not_made_whole_for_a_loss_that_its_child_covers(string parent, string child, double paid)
    {
        var unit = parent.StartsWith("unit") ? ", {name: P, max_mw: 20, marginal_cost: 40}" : "";
        var cleared = new Cleared($$"""
            generators: [{max_mw: 200, marginal_cost: 50}{{unit}}]
            loads: [{name: Town, mw: 100}]
            blocks:
              orders:
                - {name: start, {{parent}}, type: flux, mw: 10, price: 60}
                - {name: run, {{child}}, type: flux, mw: 10, price: 20, parent: start}
            """);

        Assert.Equal(0, cleared.Metric("make_whole"));
        Assert.Equal(-5000, cleared.Settled.Ledger.Balance(Account.Buyer("Town")), 1e-6);
        Assert.Equal(paid, cleared.Settled.Ledger.Balance(Account.Seller("P")), 1e-6);
    }

    // The three blocks bring the price to 10. The top one loses 800, the middle one 50, and the last gains 100.
    [Fact]
    public void A_gain_covers_losses_once_from_the_bottom_of_a_family_up()
    {
        var cleared = new Cleared("""
            generators: [{max_mw: 50, marginal_cost: 10}, {max_mw: 100, marginal_cost: 100}]
            loads: [{mw: 105}]
            blocks:
              orders:
                - {name: top, type: flux, mw: 40, price: 30}
                - {name: middle, type: flux, mw: 10, price: 15, parent: top}
                - {name: last, type: flux, mw: 10, price: 0, parent: middle}
            """);

        Near([10], cleared.Prices());
        Near([750, 0, 0], cleared.Settled.Orders.Select(order => order.MakeWhole));
        Assert.Equal(750, cleared.Metric("make_whole"), 1e-6);
    }

    // Mileage is what binds: 100 MW of it takes 20 MW of capacity, where 10 are required. Its marginal cost is
    // 20 / 5 + 1, of which eq. 42 would leave 4 for capacity that is offered at 20.
    [Fact]
    public void Where_mileage_is_scarce_the_capacity_price_still_covers_the_offer()
    {
        var cleared = new Cleared("""
            generators: [{name: G, max_mw: 200, marginal_cost: 50}]
            loads: [{mw: 100}]
            blocks:
              regulation:
                mileage_ratio: 10
                providers: [{units: [G], capacity_price: 20, mileage_price: 1, mileage_ratio: 5}]
            """);

        Near([20, 20], cleared.Outcome.Services.Select(service => service.CapacityMw[0]));
        Near([20, 1], [cleared.Settled.Prices[0].Capacity, cleared.Settled.Prices[0].Mileage]);
        Assert.Equal(0, cleared.Metric("make_whole"));
    }

    [Fact]
    public void On_random_days_no_provider_is_paid_under_its_offer_and_no_family_is_made_whole_past_its_loss()
    {
        var (awards, covered) = (0, 0);
        Property.Holds(48, seed => new RandomDays(seed).Case("blocks").Length, seed =>
        {
            var cleared = new Cleared(new RandomDays(seed).Case("blocks"), new BlocksMarket
            {
                Regulation = (RegulationClearing)(seed % 2),
                Performance = (PerformanceWeighting)(seed / 2 % 2),
                MileagePrice = (MileagePricing)(seed / 4 % 2),
            });
            foreach (var (service, prices) in cleared.Outcome.Services.Zip(cleared.Settled.Prices))
            {
                foreach (var (provider, held, moved) in cleared.Market.Providers.Zip(
                    service.CapacityMw, service.MileageMw))
                {
                    var margin = ((prices.Capacity - provider.CapacityPrice) * held)
                        + ((prices.Mileage - provider.MileagePrice) * moved);
                    Assert.True(margin > -1e-4, $"seed {seed}: paid {-margin} too little");
                    awards += held > 0 ? 1 : 0;
                }
            }

            var orders = cleared.Settled.Orders;
            double WithChildren(OrderResult order) => order.Surplus + orders
                .Where(child => child.Order.Parent == order.Order.Name)
                .Sum(child => Math.Max(0, WithChildren(child)));
            Assert.All(orders, order => Assert.Equal(Math.Max(0, -WithChildren(order)), order.MakeWhole, 1e-5));
            covered += orders.Count(order => order.LinkedCover > 1);
        });

        Assert.True(awards > 200 && covered > 0, $"{awards} awards, and {covered} losses covered.");
    }
}
