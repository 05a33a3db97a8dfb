using System.Text.Json.Nodes;
using BidLab.Markets.Cases.Reading;

namespace BidLab.Tests.Games;

/// <summary>
/// Profits and best-response gains against those of an exact piecewise-quadratic solver, in the JSON files here.
/// </summary>
public class ReferenceGameTests
{
    public static JsonArray Profiles(string name)
    {
        var path = Path.Combine(SharedData.Repository, "tests", "Games", $"{name}.json");
        return JsonNode.Parse(File.ReadAllText(path)).AsArray();
    }

    public static double[] Numbers(JsonNode profile, string key) => [.. profile[key].AsArray().GetValues<double>()];

    [Theory]
    [InlineData("three-bus")]
    [InlineData("thirty-bus")]
    public void Every_profile_has_the_reference_profits_and_gains(string name)
    {
        using var game = Studies.Game($"case: {name}");
        var costs = CaseReader.Parse($"base: {name}").Generators.Select(unit => unit.Cost.Intercepts[0]).ToList();

        Assert.Equal(15, Profiles(name).Count);
        foreach (var profile in Profiles(name))
        {
            var markups = Numbers(profile, "intercepts").Zip(costs, (offer, cost) => new[] { offer / cost });
            var evaluation = game.Hold([.. markups]);

            Studies.AssertNear(Numbers(profile, "profits"), evaluation.Profits(), 1e-4);
            var gains = evaluation.Players.Select(player => player.BestResponseGain);
            Studies.AssertNear(Numbers(profile, "best_response_gains"), gains, 1e-4);
            Assert.Equal((double)profile["nash_gap"], evaluation.NashGap.Value, 1e-6);
            Assert.False(evaluation.GapIsLowerBound);
        }
    }

    [Fact]
    public void The_one_pure_equilibrium_on_a_16_point_grid_has_a_gap_of_4_45_percent()
    {
        using var game = (Environments.Stages.StagedGame)Studies.Game("case: three-bus");
        var stage = game.Stages(0)[0];
        var grid = Enumerable.Range(0, 16).Select(i => 0.2 * i).ToList();
        double Profit(int player, double a, double b) => stage.Profits([[a], [b]])[player];

        var (first, second) = Assert.Single(
            from a in grid
            from b in grid
            where grid.All(other => Profit(0, other, b) <= Profit(0, a, b) + 1e-6)
            where grid.All(other => Profit(1, a, other) <= Profit(1, a, b) + 1e-6)
            select (a, b));

        Studies.AssertNear([21, 21.6], [15 * first, 18 * second]);
        Assert.Equal(0.0445, game.Hold([first], [second]).NashGap.Value, 5e-5);
    }
}
