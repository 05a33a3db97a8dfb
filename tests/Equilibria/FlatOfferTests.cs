using BidLab.Environments.Results;
using BidLab.Tests.Games;
using BidLab.Training.Equilibria;
using static BidLab.Tests.Games.Studies;

namespace BidLab.Tests.Equilibria;

/// <summary>Two sellers paid as bid for a load of 70, up to 100 (Fabra, von der Fehr and Harbord 2006).</summary>
public class FlatOfferTests
{
    // Costs, capacities, the lowest price played, and the profits.
    public static TheoryData<int, int, int, int, double, double, double> Games => new()
    {
        { 20, 20, 50, 50, 52, 1600, 1600 },
        { 0, 0, 60, 40, 50, 3000, 2000 },
        { 0, 20, 50, 50, 52, 2600, 1600 },
    };

    public static string Duopoly(int costA, int costB, int mwA, int mwB) => $$"""
        case:
          generators: [{marginal_cost: {{costA}}, max_mw: {{mwA}}}, {marginal_cost: {{costB}}, max_mw: {{mwB}}}]
          loads: [{mw: 70}]
        offers: {prices: [0, 100]}
        settlement: pay-as-bid

        """;

    [Theory]
    [MemberData(nameof(Games))]
    public void The_solver_finds_the_profits_within_half_a_percent(
        int costA, int costB, int mwA, int mwB, double floor, double profitA, double profitB)
    {
        var found = VariantEquilibria.Solve(Variant(Duopoly(costA, costB, mwA, mwB)), starts: 1)[0].Found;

        Assert.Equal(EquilibriumKind.Mixed, found.Kind);
        Assert.Equal([profitA, profitB], found.Evaluation.Profits(), (a, b) => Math.Abs(a - b) <= 0.005 * a);
        Assert.All(found.Evaluation.Players, player =>
        {
            Assert.Equal(1, ChanceBelow(player, 101), 1e-9);
            Assert.InRange(ChanceBelow(player, floor - 1), 0, 0.005);
            Assert.InRange(ChanceBelow(player, floor + 2), 0.02, 1);
        });
        if (profitA == profitB)
        {
            // Indifference, (p - 20) * (50 - 30 F) = 1600, puts a third of the weight below 60.
            Assert.All(found.Evaluation.Players, player => Assert.Equal(1 / 3.0, ChanceBelow(player, 60), 0.015));
        }
    }

    [Theory]
    [MemberData(nameof(Games))]
    [Trait("Speed", "Slow")]
    public void Regret_matching_learns_the_profits_within_two_percent(
        int costA, int costB, int mwA, int mwB, double floor, double profitA, double profitB)
    {
        var learned = Train(Duopoly(costA, costB, mwA, mwB) + "agents: regret-matching");

        Assert.Equal([profitA, profitB], learned.Profits(), (a, b) => Math.Abs(a - b) <= 0.02 * a);
        Assert.InRange(learned.NashGap.Value, 0, 0.01);
        Assert.All(learned.Players, player => Assert.InRange(ChanceBelow(player, floor - 2), 0, 0.01));
    }

    [Theory]
    [InlineData(20, 20, 50, 50)]
    [InlineData(0, 0, 60, 40)]
    [InlineData(0, 20, 50, 50)]
    public void Wolf_phc_comes_within_five_percent_of_an_equilibrium(int costA, int costB, int mwA, int mwB) =>
        Assert.InRange(Train(Duopoly(costA, costB, mwA, mwB) + "agents: wolf-phc").NashGap.Value, 0, 0.05);

    [Fact]
    public void Several_equilibria_come_with_the_range_of_each_metric()
    {
        // Whoever offers the cap sells its residual, 30 or 10 MW, so the dearer plant makes 40 or 10 MW.
        var yaml = Duopoly(0, 20, 60, 40).Replace("pay-as-bid", "nodal", StringComparison.Ordinal);

        var found = VariantEquilibria.Solve(Variant(yaml), starts: null);

        var ranges = System.Text.Json.Nodes.JsonNode.Parse(VariantEquilibria.Json(found))["ranges"]["default"];
        AssertNear([200, 800], ranges["production_cost"].AsArray().Select(value => (double)value), 1e-3);
        AssertNear([100, 100], ranges["mean_price"].AsArray().Select(value => (double)value), 1e-3);
    }

    private static double ChanceBelow(PlayerResult player, double price) => player.Support
        .Where(entry => (entry.Choice.Action[0] + (entry.Choice.UpTo ?? entry.Choice.Action)[0]) / 2 < price)
        .Sum(entry => entry.Choice.Probability);
}
