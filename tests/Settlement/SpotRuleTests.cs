using BidLab.Markets;
using BidLab.Markets.Cases;
using BidLab.Markets.Cases.Reading;
using BidLab.Markets.Constraints;
using BidLab.Markets.Grid;
using BidLab.Markets.Ledgers;
using BidLab.Markets.Settlement.Spot;
using BidLab.Markets.Spot;
using BidLab.Tests.Clearing;
using BidLab.Tests.Games;
using static BidLab.Tests.Games.Studies;

namespace BidLab.Tests.Settlement;

public class SpotRuleTests
{
    // G1 makes 50 MW at a price of 15, with an offer whose area is 625. G2 makes 70 MW at 30. The loads take 20 MW at
    // 15 and 100 at 30, so the load-weighted price is 27.5.
    private const string Congested = """
        lines: [{from: 1, to: 2, x: 0.1, limit_mw: 30}]
        generators:
          - {bus: 1, marginal_cost: 10, marginal_cost_slope: 0.1, max_mw: 200}
          - {bus: 2, marginal_cost: 30, max_mw: 200}
        loads: [{bus: 1, mw: 20}, {bus: 2, mw: 100}]
        """;

    public static TheoryData<SpotRule, double[]> Rules => new()
    {
        // G1, G2, the two loads, and the operator.
        { new NodalRule(), [750, 2100, -300, -3000, 450] },
        { new UniformRule(), [1375, 1925 + 175, -550 - (175 / 6.0), -2750 - (175 * 5 / 6.0), 0] },
        { new PayAsBidRule(), [625, 2100, -2725 / 6.0, -2725 * 5 / 6.0, 0] },
        { new FixedRule { Tariff = 40 }, [2000, 2800, -800, -4000, 0] },
        { new FixedRule(), [1375, 1925, -550, -2750, 0] },
        { new BargainingRule { Share = 0.2 }, [650, 2100, -2750 / 6.0, -2750 * 5 / 6.0, 0] },
        { new BargainingRule { Share = 1 }, [750, 2100, -2850 / 6.0, -2850 * 5 / 6.0, 0] },
    };

    [Theory]
    [MemberData(nameof(Rules), DisableDiscoveryEnumeration = true)]
    public void Each_rule_pays_as_worked_by_hand(SpotRule rule, double[] balances)
    {
        var ledger = Settle(CaseReader.Parse(Congested), rule);

        Account[] accounts =
            [Account.Seller("G1"), Account.Seller("G2"), Account.Buyer("D1"), Account.Buyer("D2"), Account.Operator];
        AssertNear(balances, accounts.Select(ledger.Balance));
    }

    [Fact]
    public void Money_scales_with_the_length_of_a_period()
    {
        var ledger = Settle(
            CaseReader.Parse(
                "{period_minutes: 15, generators: [{marginal_cost: 40, max_mw: 200}], loads: [{mw: 100}]}"),
            new NodalRule());

        Assert.Equal(1000, ledger.Balance(Account.Seller("G1")), 1e-9);
        Assert.Equal(25, ledger.Entries[0].Mwh, 1e-9);
    }

    [Fact]
    public void Costs_of_10_and_30_across_a_full_50_MW_line_give_a_rent_of_1000()
    {
        var ledger = Settle(
            CaseReader.Parse(
                """
                lines: [{from: 1, to: 2, x: 0.1, limit_mw: 50}]
                generators: [{bus: 1, marginal_cost: 10, max_mw: 200}, {bus: 2, marginal_cost: 30, max_mw: 200}]
                loads: [{bus: 2, mw: 100}]
                """),
            new NodalRule());

        Assert.Equal(1000, ledger.Balance(Account.Operator), 1e-9);
    }

    [Fact]
    public void An_elastic_load_buys_what_it_wants_at_the_tariff()
    {
        var ledger = Settle(
            CaseReader.Parse(
                "{generators: [{marginal_cost: 10, max_mw: 200}], loads: [{max_price: 100, price_slope: 2}]}"),
            new FixedRule { Tariff = 40 });

        Assert.Equal(30 * 40, ledger.Balance(Account.Seller("G1")), 1e-6);
    }

    [Fact]
    public void Time_of_use_tariffs_keep_their_ratios_and_the_fixed_mean()
    {
        // Weighted by load the ratios average (0.5 * 100 + 100 + 2 * 200) / 400 = 1.375.
        var system = CaseReader.Parse(
            "{generators: [{marginal_cost: 55, max_mw: 900}], loads: [{mw: [100, 100, 200]}]}");

        var rule = new TimeOfUseRule { ValleyHours = [0], PeakHours = [2], ValleyRatio = 0.5, PeakRatio = 2 }
            .For(system);

        AssertNear([20, 40, 80], [rule.TariffAt(0).Value, rule.TariffAt(1.75).Value, rule.TariffAt(2).Value]);
    }

    [Fact]
    public void The_two_tariffs_have_the_same_mean_under_elastic_demand()
    {
        double MeanPrice(string rule)
        {
            using var game = Game($"{{case: thirty-bus-day, settlement: {{rule: {rule}}}, offers: {{players: []}}}}");
            return game.Hold().Metric("mean_price").Value;
        }

        Assert.Equal(MeanPrice("nodal"), MeanPrice("fixed"), 1e-6);
        Assert.Equal(MeanPrice("nodal"), MeanPrice("time-of-use"), 1e-6);
    }

    [Fact]
    public void On_random_networks_only_nodal_prices_leave_the_operator_anything_and_nobody_is_paid_under_an_offer()
    {
        var (settled, congested) = (0, 0);
        for (var seed = 0; seed < 100; seed++)
        {
            var system = RandomCases.Network(new Rng(seed), roundNumbers: false);
            system = system with
            {
                ValueOfLostLoad = 200,
                Generators = [.. system.Generators.Select(unit => unit with { MinMw = 0 })],
                Lines = [.. system.Lines.Select(line => line with { ShiftRadians = 0 })],
            };
            var asBid = Settle(system, new PayAsBidRule());

            // The congestion rent: what the flows gain in price between the ends of their lines.
            var cleared = SpotClearing.Clear(system).Periods[0];
            var rent = system.Lines.Zip(cleared.FlowsMw, (line, mw) =>
                Math.Abs(mw) < 1e-9 ? 0 : mw * (cleared.Prices[line.To] - cleared.Prices[line.From])).Sum();
            congested += rent > 1 ? 1 : 0;
            foreach (var rule in new SpotRule[] { new NodalRule(), new UniformRule(), new BargainingRule() })
            {
                var ledger = Settle(system, rule);
                var surplus = ledger.Balance(Account.Operator);
                Assert.InRange(surplus, -1e-4, rule is NodalRule ? double.MaxValue : 1e-4);
                Assert.Equal(rule is NodalRule ? rent : 0, surplus, 1e-4);
                Assert.All(
                    system.Generators.Select(unit => Account.Seller(unit.Name)),
                    seller => Assert.True(ledger.Balance(seller) >= asBid.Balance(seller) - 1e-5));
                settled += ledger.Entries.Count > 0 ? 1 : 0;
            }
        }

        Assert.True(settled > 250 && congested > 10, $"{settled} were settled, and {congested} congested");
    }

    private static Ledger Settle(Case system, SpotRule rule)
    {
        rule = rule.For(system);
        var kernel = new SpotKernel(system, new DcNetwork(system), [.. system.Generators.Select(unit => unit.Cost)]);
        var outcome = kernel.Clear(0, new Demand(1, rule.TariffAt(0)));
        var (payments, ledger) = (new SpotPayments(outcome), new Ledger());
        payments.Settle(rule, outcome);
        payments.Post(ledger, system, outcome);
        return ledger;
    }
}
