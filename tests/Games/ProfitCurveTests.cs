using BidLab.Environments;
using BidLab.Environments.Spot;
using BidLab.Environments.Stages;
using BidLab.Markets;
using static BidLab.Tests.Games.Studies;

namespace BidLab.Tests.Games;

public class ProfitCurveTests
{
    private static readonly string[] Offers =
    [
        "{vary: markup, range: [1, 3], per: firm}",
        "{vary: markup, range: [0, 2]}",
        "{prices: [0, 250], per: firm}",
        "{vary: steps, steps: 2, prices: [0, 60]}",
    ];

    [Theory]
    [InlineData("nodal")]
    [InlineData("pay-as-bid")]
    [InlineData("bargaining")]
    [InlineData("fixed")]
    [InlineData("uniform")]
    public void A_whole_curve_equals_one_clearing_per_point(string rule)
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var rng = new Rng(seed);
            using var game = (StagedGame)Game($"case: {Network(rng)}\noffers: {Offers[seed % 4]}\nsettlement: {rule}");
            var stage = game.Stages(0)[0];
            foreach (var (player, seat) in game.Players.Index())
            {
                // Rivals at the ends of their ranges tie with one another, and with points of the curve.
                double[][] actions =
                    [.. game.Players.Select(p => rng.Next(2) == 0 ? [.. p.Actions.Low] : p.Actions.Sample(rng))];
                var line = rng.Next(2) == 0
                    ? ActionLine.Across(seat.Actions)
                    : ActionLine.Through(actions[player], seat.Actions, rng.Next(seat.Actions.Size));
                double[] positions = [.. Enumerable.Range(0, 61).Select(k => k / 60.0)];
                var curve = new double[positions.Length];

                stage.ProfitsAlong(actions, player, line, positions, curve);

                foreach (var (position, swept) in positions.Zip(curve))
                {
                    line.Write(position, actions[player]);
                    var cleared = stage.Profits(actions)[player];
                    Assert.True(
                        Math.Abs(swept - cleared) <= 1e-4 * (10 + Math.Abs(cleared)),
                        $"seed {seed}, {seat.Name} at {position}: {swept} against {cleared}");
                }
            }
        }
    }

    [Theory]
    [InlineData("five-bus")]
    [InlineData("{generators: [&g {marginal_cost: 20, max_mw: 50}, *g, *g], loads: [{mw: 70}]}")]
    public void With_flat_offers_all_the_curves_of_a_round_take_one_clearing(string system)
    {
        using var game = (SpotGame)Game($"case: {system}");
        var (stage, rng) = (game.Stages(0)[0], new Rng(1));
        var before = game.Clearings;

        for (var round = 0; round < 50; round++)
        {
            double[][] actions = [.. game.Players.Select(seat => seat.Actions.Sample(rng))];
            foreach (var (player, seat) in game.Players.Index())
            {
                stage.ProfitsAlong(actions, player, ActionLine.Across(seat.Actions), [0.1, 0.5, 0.9], new double[3]);
            }
        }

        Assert.Equal(50, game.Clearings - before);
    }

    // Round numbers make ties and exactly full lines common. One case in five has sloped costs.
    private static string Network(Rng rng)
    {
        var (buses, slope) = (rng.Next(1, 6), rng.Next(5) == 0 ? 0.1 : 0);
        string Many(int count, Func<int, string> item) => string.Join(", ", Enumerable.Range(1, count).Select(item));
        var lines = Many(buses > 1 ? buses : 0, b =>
            $"{{from: {b}, to: {(b % buses) + 1}, x: 0.1, limit_mw: {10 * rng.Next(2, 9)}}}");
        var units = Many(rng.Next(3, 8), _ => $"{{bus: {rng.Next(1, buses + 1)}, owner: F{rng.Next(4)}, "
            + $"max_mw: {10 * rng.Next(2, 8)}, marginal_cost: {10 * rng.Next(1, 5)}, marginal_cost_slope: {slope}, "
            + $"no_load_cost: {5 * rng.Next(2)}}}");
        var loads = Many(rng.Next(1, 4), _ => $"{{bus: {rng.Next(1, buses + 1)}, mw: {5 * rng.Next(4, 14)}}}");
        return $"{{value_of_lost_load: 200, lines: [{lines}], generators: [{units}], loads: [{loads}]}}";
    }
}
