using BidLab.Environments.Blocks;
using BidLab.Markets;
using BidLab.Markets.Blocks;
using BidLab.Markets.Ledgers;

namespace BidLab.Tests.Blocks;

/// <summary>What must hold in both designs, on random congested cases with every kind of order.</summary>
public class BlockPropertyTests
{
    private const double Tolerance = 1e-5;

    private static readonly (Cleared Joint, Cleared Sequential)[] Cases =
    [
        .. Enumerable.Range(0, 30).Select(seed => RandomCase(new Rng(seed))).Select(yaml =>
            (new Cleared(yaml), new Cleared(yaml, new BlocksMarket { Regulation = RegulationClearing.Sequential }))),
    ];

    private static IEnumerable<Cleared> All => Cases.SelectMany(pair => new[] { pair.Joint, pair.Sequential });

    [Fact]
    public void No_unit_sells_the_same_capacity_twice()
    {
        var fullyUsed = 0;
        foreach (var (cleared, service) in All.SelectMany(
            cleared => cleared.Outcome.Services.Select(service => (cleared, service))))
        {
            var (market, t) = (cleared.Market, service.Period);
            foreach (var (g, unit) in market.System.Generators.Index())
            {
                var (outputMw, on) = (cleared.Outcome.Periods[t].DispatchMw[g], cleared.Outcome.On[t][g] ? 1 : 0);
                var heldMw = market.Providers
                    .Zip(service.CapacityMw).Where(pair => pair.First.Unit == g).Sum(pair => pair.Second)
                    + market.ReserveUnits.Zip(service.ReserveMw).Where(pair => pair.First == g).Sum(
                        pair => pair.Second);
                var firmMw = cleared.Settled.Orders
                    .Where(one => one.Order.IsBlock && one.Order.Unit == g).Sum(one => one.Delivered.At(t));
                var roomMw = service.Direction == Direction.Up ? (on * unit.UpperMw(t)) - outputMw
                    : unit.Name == "Pool" ? unit.MaxMw + outputMw
                    : outputMw - Math.Max(on * unit.MinMw, firmMw);

                Assert.InRange(heldMw, 0, roomMw + Tolerance);
                fullyUsed += heldMw > 0.1 && heldMw > roomMw - Tolerance ? 1 : 0;
            }
        }

        Assert.True(fullyUsed > 50, $"{fullyUsed}");
    }

    [Fact]
    public void Requirements_are_met_or_the_shortfall_is_priced_and_reported()
    {
        foreach (var cleared in All)
        {
            foreach (var service in cleared.Outcome.Services)
            {
                var demandMw = cleared.Outcome.Auction.Periods[service.Period].LoadMw.Sum()
                    + cleared.Order("kiln").Awarded.At(service.Period)
                    + cleared.Order("mill").Awarded.At(service.Period);
                var reserveShare = service.Direction == Direction.Up ? 0.05 : 0.02;
                Check(cleared, service.Capacity, service.CapacityMw.Sum(), 0.1 * demandMw, 400);
                Check(cleared, service.Mileage, service.MileageMw.Sum(), 4 * 0.1 * demandMw, 400 / 4);
                Check(cleared, service.Reserve, service.ReserveMw.Sum(), reserveShare * demandMw, 400);
                foreach (var (provider, capacityMw, mileageMw) in cleared.Market.Providers.Zip(
                    service.CapacityMw, service.MileageMw))
                {
                    Assert.InRange(capacityMw, 0, provider.MaxMw + Tolerance);
                    Assert.InRange(mileageMw, capacityMw - Tolerance, (provider.MileageRatio * capacityMw) + Tolerance);
                }
            }
        }

        Assert.Contains(All, cleared => cleared.Metric("shortfall_cost") > 0);
        Assert.Contains(All, cleared => cleared.Metric("shortfall_cost") == 0);
    }

    [Fact]
    public void Joint_clearing_never_costs_more_than_one_after_the_other()
    {
        Assert.All(
            Cases, pair => Assert.True(pair.Joint.Outcome.Objective <= pair.Sequential.Outcome.Objective + 1e-3));
        Assert.Contains(Cases, pair => pair.Joint.Outcome.Objective < pair.Sequential.Outcome.Objective - 1);
    }

    // Every party here has one order or one unit, and units offer their true costs.
    [Fact]
    public void No_accepted_order_and_no_unit_loses_money_after_make_whole()
    {
        foreach (var cleared in All)
        {
            var ledger = cleared.Settled.Ledger;
            foreach (var (order, _, delivered, _, _) in cleared.Settled.Orders.Where(
                result => result.Order.Unit is null))
            {
                var atLimit = order.Sign * delivered.Mw.Zip(order.Prices, (mw, price) => mw * price).Sum();
                Assert.True(ledger.Balance(BlockSettlement.AccountOf(order)) >= atLimit - 1e-3, order.Name);
            }

            foreach (var (g, unit) in cleared.Market.System.Generators.Index())
            {
                var cost = BlockCosts.Production(cleared.Outcome, g) + cleared.Market.Providers
                    .Select(
                        (provider, p) => provider.Unit == g ? BlockCosts.Regulation(cleared.Outcome, p, provider) : 0)
                    .Sum();
                Assert.True(ledger.Balance(Account.Seller(unit.Name)) >= cost - 1e-3, unit.Name);
            }
        }

        Assert.Contains(All, cleared => cleared.Settled.Orders.Any(result => result.MakeWhole > 1));
    }

    [Fact]
    public void Blocks_get_no_more_than_their_awards_and_the_operator_keeps_only_the_congestion_rent()
    {
        foreach (var cleared in All)
        {
            var lines = cleared.Market.System.Lines;
            var rent = cleared.Outcome.Periods.Sum(period =>
                lines.Zip(period.FlowsMw, (line, mw) => mw * (period.Prices[line.To] - period.Prices[line.From]))
                    .Sum());

            Assert.Equal(rent, cleared.Settled.Ledger.Balance(Account.Operator), 1e-3);
            Assert.All(cleared.Outcome.Periods, period => Assert.InRange(
                Math.Abs(period.FlowsMw[0]), 0, lines[0].LimitMw + Tolerance));
            Assert.All(cleared.Settled.Orders.Where(result => result.Order.IsBlock), result =>
                Assert.All(Enumerable.Range(0, 3), t => Assert.True(
                    result.Delivered.At(t) <= result.Awarded.At(t) + Tolerance)));
        }

        Assert.Contains(All, cleared => cleared.Metric("curtailed_mwh") > 1);
    }

    private static void Check(
        Cleared cleared, RequirementResult result, double awardedMw, double requiredMw, double price)
    {
        Assert.Equal(requiredMw, result.RequiredMw, Tolerance);
        Assert.Equal(Math.Max(0, requiredMw - awardedMw), result.ShortfallMw, Tolerance);
        if (result.ShortfallMw > 0)
        {
            Assert.Equal(price, result.Price, Tolerance);
            Assert.Contains(cleared.Metrics.Warnings(), warning => warning.Contains("falls short"));
        }
    }

    private static string RandomCase(Rng rng)
    {
        int N(int least, int most) => rng.Next(least, most + 1);
        string Three(int least, int most) => $"[{N(least, most)}, {N(least, most)}, {N(least, most)}]";
        string Offer() =>
            $"capacity_price: {N(1, 20)}, mileage_price: {N(0, 5)}, mileage_ratio: {N(2, 9)}, accuracy: 0.{N(1, 9)}";
        var hydroPrice = N(10, 40);
        return $$"""
            value_of_lost_load: 1000
            lines:
              - {from: 1, to: 2, x: 0.1, limit_mw: {{N(15, 80)}}}
              - {from: 2, to: 3, x: 0.1}
              - {from: 1, to: 3, x: 0.2}
            generators:
              - {name: Wind, technology: wind, bus: 1, max_mw: 100, marginal_cost: 2}
              - {name: Hydro, bus: 1, max_mw: 50, marginal_cost: 10}
              - {name: Coal, bus: 2, min_mw: {{N(5, 30)}}, max_mw: 90, marginal_cost: {{N(20, 40)}}, initial_mw: 40,
                 startup_cost: {{N(0, 500)}}, ramp_up_mw_per_hour: 40, ramp_down_mw_per_hour: 40, min_down_hours: 2}
              - {name: Gas, bus: 3, min_mw: 10, max_mw: 80, marginal_cost: {{N(35, 70)}}, no_load_cost: {{N(0, 100)}}}
              - {name: Pool, bus: 2, max_mw: {{N(5, 30)}}, marginal_cost: {{N(20, 60)}}}
            loads: [{bus: 2, mw: {{Three(30, 120)}}}, {bus: 3, mw: {{Three(10, 70)}}}]
            blocks:
              orders:
                - {unit: Wind, type: flux, mw: {{Three(10, 100)}}, price: 2}
                - {unit: Hydro, type: sustaining, mw: 30, price: {{hydroPrice}}, min_share: 0.5}
                - {unit: Hydro, type: adjustment, mw: 30, price: {{hydroPrice + 10}}}
                - {name: import, bus: 3, type: flux, mw: [{{N(5, 40)}}, 20], price: {{N(10, 60)}}, max_delay: 1}
                - {name: extra, bus: 1, type: sustaining, mw: 10, price: {{N(0, 30)}}, parent: import}
                - {name: kiln, bus: 2, side: buy, type: flux, mw: {{Three(5, 30)}}, price: {{N(20, 80)}}}
                - {name: mill, bus: 3, side: buy, type: adjustment, mw: 15, price: {{Three(10, 70)}}}
              aggregators: [{units: [Pool], max_mwh_per_day: 15, from_hour: 1}]
              regulation:
                mileage_ratio: 4
                providers:
                  - {units: [Coal, Hydro], capacity_share: 0.1, {{Offer()}}}
                  - {units: [Gas], capacity_share: 0.2, {{Offer()}}}
                  - {units: [Pool], capacity_share: 0.5, {{Offer()}}}
              reserve_up_share: 0.05
              reserve_down_share: 0.02
              shortfall_price: 400
            """;
    }
}
