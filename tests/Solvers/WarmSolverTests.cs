using BidLab.Markets;
using BidLab.Markets.Blocks;
using BidLab.Markets.Solvers;
using BidLab.Markets.Solvers.Warm;

namespace BidLab.Tests.Solvers;

public class WarmSolverTests
{
    // Whole numbers make ties and limits that are just reached common.
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void As_costs_and_bounds_change_it_shares_and_prices_as_the_general_solver_does(int seed)
    {
        var rng = new Rng(seed);
        using var model = new Model();
        Variable[] offers = [.. Enumerable.Range(0, 8).Select(_ => Offer(model, 4, 1))];
        var need = new Requirement(model, offers, 10, shortfallPrice: 100);
        for (var row = 0; row < 4; row++)
        {
            model.AddAtMost([.. offers.Select(offer => rng.Next(0, 3) * offer)], rng.Next(6, 14));
        }

        var solver = WarmSolver.For(model, choosesPrices: true);
        for (var trial = 0; trial < 25; trial++)
        {
            model.SetCost(offers[rng.Next(0, 8)], rng.Next(1, 4));
            model.SetBounds(offers[rng.Next(0, 8)], 0, rng.Next(0, 5));
            model.SetBounds(need.Balance, rng.Next(1, 14), double.PositiveInfinity);

            var (quick, full) = (solver.TrySolve(), model.Solve());

            Assert.Equal(full.Values, quick.Values, (one, other) => Math.Abs(one - other) < 1e-5);
            Assert.Equal(full.Dual(need.Balance), quick.Dual(need.Balance), 1e-6);
        }
    }

    [Fact]
    public void It_gives_no_answer_where_no_rule_settles_a_tie_or_nothing_is_feasible()
    {
        using var model = new Model();
        var (one, other) = (model.AddVariable(0, 4, 1), model.AddVariable(0, 4, 2));
        var balance = model.AddEquality([one, other], 5);
        var solver = WarmSolver.For(model, choosesPrices: true, [[one]]);

        Assert.Equal([4, 1], solver.TrySolve().Values);
        model.SetCost(other, 1);
        Assert.Null(solver.TrySolve());
        model.SetCost(other, 0);
        model.SetBounds(balance, 9, 9);
        Assert.Null(solver.TrySolve());
        model.SetBounds(balance, 6, 6);
        Assert.Equal([2, 4], solver.TrySolve().Values);
        model.SetCost(other, 0, quadratic: 1);
        Assert.Null(solver.TrySolve());
    }

    private static Variable Offer(Model model, double mostMw, double price) =>
        model.Add(new Column(0, mostMw, price, 0) { TieRank = 0 });
}
