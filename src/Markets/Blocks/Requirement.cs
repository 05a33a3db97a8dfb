using BidLab.Markets.Solvers;

namespace BidLab.Markets.Blocks;

/// <summary>How a requirement fared in one period.</summary>
/// <param name="RequiredMw">What was asked for.</param>
/// <param name="ShortfallMw">What could not be bought for the shortfall price.</param>
/// <param name="Price">The cost per hour of requiring one MW more.</param>
internal readonly record struct RequirementResult(double RequiredMw, double ShortfallMw, double Price);

/// <summary>Sum of awards + shortfall &gt;= requirement, with the shortfall at a price (eqs. 33-36).</summary>
internal sealed class Requirement : IPricedBalance
{
    private readonly Model _model;
    private readonly Variable _shortfall;
    private double _requiredMw;

    public Requirement(Model model, IEnumerable<Variable> awards, double requiredMw, double shortfallPrice)
    {
        (_model, _requiredMw) = (model, requiredMw);
        _shortfall = model.AddVariable(0, double.PositiveInfinity, shortfallPrice);
        Balance = model.AddAtLeast([.. awards, _shortfall], requiredMw);
        model.AddPriced(this);
    }

    public Constraint Balance { get; }

    public IEnumerable<(Constraint Row, double Shift)> LoadGrowth(Solution solution) => [(Balance, 1)];

    public void Set(double requiredMw)
    {
        _requiredMw = requiredMw;
        _model.SetBounds(Balance, requiredMw, double.PositiveInfinity);
    }

    public RequirementResult Read(Solution solution) => new(
        _requiredMw,
        solution[_shortfall] > Award.NoticeableMw ? solution[_shortfall] : 0,
        Math.Max(0, solution.Dual(Balance)));
}
