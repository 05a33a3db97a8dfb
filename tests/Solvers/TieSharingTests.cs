using BidLab.Markets.Blocks;
using BidLab.Markets.Solvers;

namespace BidLab.Tests.Solvers;

public class TieSharingTests
{
    // Sharing leaves the first offer's limit, whose multiplier was the 5e-7 between the offers. The second requirement
    // takes all of its offer, so its price has to be chosen.
    [Fact]
    public void Offers_that_nearly_tie_across_a_limit_are_shared_and_priced()
    {
        using var model = new Model();
        Variable Offer(double price) => model.Add(new Column(0, 10, price, 0) { TieRank = 0 });
        var (first, second, third) = (Offer(1), Offer(1 + 5e-7), Offer(3));
        model.AddAtMost([first], 8);
        var shared = new Requirement(model, [first, second], 10, shortfallPrice: 100);
        var exhausted = new Requirement(model, [third], 10, shortfallPrice: 100);

        var solution = model.Solve();

        Assert.Equal(5, solution[first], 1e-6);
        Assert.Equal(1, solution.Dual(shared.Balance), 1e-5);
        Assert.Equal(3, solution.Dual(exhausted.Balance), 1e-5);
    }
}
