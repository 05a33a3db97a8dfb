using BidLab.Environments;
using BidLab.Markets;
using BidLab.Markets.Cases.Reading;
using BidLab.Markets.Feeder;
using BidLab.Markets.Files;
using BidLab.Markets.Ledgers;

namespace BidLab.Tests.Feeder;

/// <summary>
/// Random policies, some leaning hard one way, on the built-in feeder with its limits tightened at random.
/// </summary>
public class FeederPropertyTests
{
    private const double Rounding = 1e-5;

    [Theory]
    [InlineData("fixed")]
    [InlineData("time-of-use")]
    [InlineData("bargaining")]
    public void No_policy_breaks_a_limit_and_energy_and_money_balance_in_every_period(string rule)
    {
        var (rng, longestHours, shedding) = (new Rng(7), 0.0, 0);
        for (var trial = 0; trial < 30; trial++)
        {
            var yaml = $"base: baran-wu-day\nperiod_minutes: {30 << (trial % 3)}\n"
                + $"feeder: {{import_limit_kw: {rng.Next(2200, 3700)}, min_voltage_pu: 0.{rng.Next(900, 940)}}}";
            var feeder = FeederBuilder.Build(CaseReader.Parse(yaml), new Inputs());
            var terms = ((FeederRule)FeederRule.Catalog.Bind(new ScalarNode(default, rule), "")).Terms(feeder);
            using var game = Feeders.Game(yaml, rule);

            var plan = game.Play(RandomPolicy(game, rng));

            AssertStorageLimits(feeder, plan);
            var interruptedHours = 0.0;
            foreach (var cleared in plan.Run(new FeederPeriod(feeder, terms)))
            {
                interruptedHours = cleared.Network.InterruptedKw > 0 ? interruptedHours + feeder.Case.PeriodHours : 0;
                longestHours = Math.Max(longestHours, interruptedHours);
                shedding += cleared.Network.ShedKw > 0 ? 1 : 0;
                AssertNetworkLimits(cleared);
                AssertEnergyBalances(cleared);
                AssertMoneyBalances(cleared);
            }
        }

        // The limits must have been reached for any of that to show something.
        Assert.Equal(rule == "bargaining" ? 6 : 0, longestHours);
        Assert.True(shedding > 30, $"Load was shed in only {shedding} periods.");
    }

    [Fact]
    public void The_rewards_of_an_episode_add_up_to_the_settled_profit_at_its_bus()
    {
        using var game = Feeders.Game(Feeders.Small, "bargaining");
        double[][] actions = [[1.14], [1, -1]];

        game.Reset(3);
        double[] first = [.. game.Step(actions).Rewards];
        var last = game.Step(actions);

        Assert.True(last.Terminated);
        double[] returns = [.. first.Zip(last.Rewards, (one, other) => one + other)];
        Assert.All(game.Play(actions).Players.Zip(returns), pair => Assert.Equal(pair.First.Profit, pair.Second, 1e-6));
    }

    private static Policy RandomPolicy(Game game, Rng rng)
    {
        var lean = rng.NextDouble();
        return (seen, actions) =>
        {
            foreach (var (i, player) in game.Players.Index())
            {
                Assert.True(player.Observations.Contains(seen.Observations[i]));
                Assert.InRange(seen.States[i], 0, player.States - 1);
                var space = player.Actions;
                actions[i] =
                    rng.Next(3) == 0 ? space.Sample(rng) : [.. rng.NextDouble() < lean ? space.Low : space.High];
            }
        };
    }

    private static void AssertStorageLimits(FeederSystem feeder, FeederPlan plan)
    {
        var sites = feeder.SharedBuses.SelectMany((shared, bus) => shared.Sites.OfType<Site>().Select(s => (bus, s)));
        foreach (var (bus, site) in sites)
        {
            var storage = site.Settings.Storage;
            foreach (var (first, count) in feeder.Case.Days())
            {
                var chargeKwh = storage.EndKwh;
                for (var period = first; period < first + count; period++)
                {
                    var kw = plan[period][bus][site.Party].StorageKw;
                    chargeKwh -= feeder.Case.PeriodHours * (kw > 0 ? kw / 0.9 : kw * 0.9);
                    Assert.InRange(Math.Abs(kw), 0, storage.PowerKw + Rounding);
                    Assert.InRange(chargeKwh, storage.FloorKwh - Rounding, storage.CapacityKwh + Rounding);
                }

                Assert.Equal(storage.EndKwh, chargeKwh, Rounding);
            }
        }
    }

    private static void AssertNetworkLimits(FeederPeriod cleared)
    {
        var (network, settings) = (cleared.Network, cleared.Feeder.Settings);
        Assert.InRange(network.ImportKw, 0, settings.ImportLimitKw.Value + Rounding);
        Assert.InRange(network.LowestVoltagePu, settings.MinVoltagePu - 1e-9, 1);
        Assert.InRange(network.TurbineKw, 0, 160);
        Assert.InRange(network.InterruptedKw, 0, cleared.Terms.Bargains ? 90 : 0);
        foreach (var trader in cleared.Markets.SelectMany(market => market.Traders))
        {
            Assert.InRange(trader.CurtailedKw, -Rounding, trader.AvailableKw + Rounding);
            Assert.InRange(trader.FedInKw, -Rounding, 200);
        }
    }

    private static void AssertEnergyBalances(FeederPeriod cleared)
    {
        var network = cleared.Network;
        var loadKw = 1000 * cleared.Feeder.Case.Loads.Sum(load => load.FixedMw(cleared.Period));
        var sitesKw = cleared.Markets.SelectMany(market => market.Traders.Skip(1))
            .Sum(trader => trader.SoldKw + trader.FedInKw - trader.BoughtKw);
        Assert.Equal(
            loadKw - network.InterruptedKw - network.ShedKw + network.LossKw,
            network.ImportKw + network.TurbineKw + sitesKw,
            Rounding);
        Assert.All(cleared.Markets, market => Assert.Equal(market.LoadKw, market.Traders.Sum(t => t.SoldKw), Rounding));
    }

    private static void AssertMoneyBalances(FeederPeriod cleared)
    {
        var ledger = new Ledger();
        FeederLedger.Post(cleared, ledger);
        var profits = 0.0;
        foreach (var (i, party) in cleared.Feeder.Parties.Index())
        {
            Assert.Equal(ledger.Balance(FeederLedger.Of(party)) - cleared.TrueCost(i), cleared.Profit(i), Rounding);
            profits += cleared.Profit(i);
        }

        Assert.Equal(-ledger.Balance(AccountKind.Buyer), profits + cleared.ProductionCost, Rounding);
    }
}
