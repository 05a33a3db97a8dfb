using BidLab.Markets.Ledgers;
using BidLab.Markets.Rolling;
using static BidLab.Tests.Rolling.Days;

namespace BidLab.Tests.Rolling;

public class RollingSettlementTests
{
    [Fact]
    public void The_priorities_choose_the_rounds_of_the_papers_Table_2()
    {
        double[] values = [.. Enumerable.Range(1, 48).Select(t => t is (>= 3 and <= 6) or (>= 18 and <= 20) ? 1 : 0)];

        var priorities = PriorityRule.Priorities(values, lookAhead: 4);

        var windows = Enumerable.Range(0, 18)
            .Select(interval => PriorityRule.FirstRound(priorities, interval, lookAhead: 4) + 1)
            .Select(round => $"{round}-{round + 3}");
        Assert.Equal(
            "1-4 2-5 3-6 3-6 3-6 3-6 4-7 5-8 6-9 7-10 8-11 9-12 10-13 11-14 15-18 16-19 17-20 17-20",
            string.Join(' ', windows));
    }

    // Only B moves in hour 2: 40 MW a day ahead, 50 in round 1, which expects 10% more load, and 20 in the end.
    // Its price is 50, then 60, then 50.
    [Theory]
    [InlineData("look-ahead", (40 * 50) - (20 * 50), 1)]
    [InlineData("multi-interval", (40 * 50) + (10 * 60) - (30 * 50), 1.5)]
    [InlineData("priority", (40 * 50) + (10 * 60) - (30 * 50), 1.5)]
    public void Each_settlement_pays_its_own_price_for_its_change(string rule, double revenue, double settlements)
    {
        var day = Clear(
            """
            generators:
              - {name: A, marginal_cost: 20, max_mw: 60}
              - {name: B, max_mw: 100, cost_steps: [[45, 50], [100, 60]]}
            loads: [{mw: [25, 50]}, {mw: [25, 50]}]
            """,
            lookAhead: 2,
            "[{actual_mw: [55, 80], persistence: 1}]");

        var settled = new RollingSettlement(day, RollingPropertyTests.Rule(rule));

        Assert.Equal(revenue, settled.Ledger.Balance(Account.Seller("B")), 1e-6);
        Assert.Equal(settlements, settled.SettlementsPerInterval);
        Assert.Equal(rule == "look-ahead" ? 0 : 0.1, settled.PriceDeviation!.Value, 1e-9);
    }

    // At myopic prices of 20 and 50, A would rather run at 60 and 70 than at 50 and 60: 10 MWh more at a margin of 30.
    [Fact]
    public void Myopic_prices_leave_a_lost_opportunity_that_uplift_repays()
    {
        var day = Clear(TwoUnits("[50, 100]"), lookAhead: 1);

        var plain = new RollingSettlement(day, new MyopicRule { SettleDayAhead = false });
        var repaid = new RollingSettlement(day, new MyopicRule { SettleDayAhead = false, Uplift = true });

        Assert.Equal([300, 0], Rounded(plain.LostOpportunityCosts));
        Assert.Equal(60 * 30, plain.Profit(0), 1e-6);
        Assert.Equal(70 * 30, repaid.Profit(0), 1e-6);
        Assert.Equal(-((50 * 20) + (100 * 50) + 300), repaid.Ledger.Balance(Account.Buyer("D")), 1e-6);
    }

    [Fact]
    public void The_temporal_price_pays_a_unit_that_ramps_limit_just_its_offer()
    {
        var day = Clear(TwoUnits("[50, 100]"), lookAhead: 2);

        var ledger = new RollingSettlement(day, new TemporalPriceRule { SettleDayAhead = false }).Ledger;

        Assert.Equal(110 * 20, ledger.Balance(Account.Seller("A")), 1e-6);
        Assert.Equal(40 * 50, ledger.Balance(Account.Seller("B")), 1e-6);
        Assert.Equal(-((50 * -10) + (100 * 50)), ledger.Balance(Account.Buyer("D")), 1e-6);
    }
}
