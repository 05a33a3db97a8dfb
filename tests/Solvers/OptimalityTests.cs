using BidLab.Markets.Solvers;

namespace BidLab.Tests.Solvers;

/// <summary>Minimise 10 x + 30 y with x + y = 100 and x at most 50, whose dual is 30.</summary>
public sealed class OptimalityTests : IDisposable
{
    private readonly Model _model = new();

    public OptimalityTests()
    {
        _model.AddEquality([_model.AddVariable(0, 50, 10), _model.AddVariable(0, 200, 30)], 100);
    }

    [Theory]
    [InlineData(50, 50, 30, true)]
    [InlineData(50, 50, 100, false)]
    [InlineData(50, 50, 30.001, false)]
    [InlineData(40, 60, 30, false)]
    [InlineData(60, 40, 30, false)]
    [InlineData(50, 49.99, 30, false)]
    [InlineData(50, 50, double.NaN, false)]
    public void Only_the_optimum_with_its_own_dual_passes(double x, double y, double dual, bool passes) =>
        Assert.Equal(passes, Optimality.Holds(_model, new Solution(_model, [x, y], [dual])));

    [Fact]
    public void Both_engines_give_the_dual_and_not_the_activity()
    {
        Assert.Equal(30, _model.Solve().Duals[0], 1e-9);
        Assert.Equal(30, OrTools.SolveLinear(_model).Solution.Duals[0], 1e-9);
    }

    [Theory]
    [InlineData(100, false)]
    [InlineData(251, true)]
    public void Soft_rows_give_the_optimum_or_prove_that_there_is_none(double total, bool isInfeasible)
    {
        _model.SetBounds(new Constraint(0), total, total);

        var attempt = SoftRows.Attempts(_model)
            .First(one => one.IsInfeasible || Optimality.Holds(_model, one.Solution));

        Assert.Equal(isInfeasible, attempt.IsInfeasible);
        Assert.Equal(isInfeasible ? null : 30, attempt.Solution?.Duals[0]);
    }

    [Fact]
    public void A_quadratic_cost_is_solved_exactly()
    {
        // 10 + x = 30 at the optimum.
        _model.SetCost(new Variable(0), 10, quadratic: 1);

        Assert.Equal(20, _model.Solve().Values[0], 1e-9);
    }

    public void Dispose() => _model.Dispose();
}
