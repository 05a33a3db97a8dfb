namespace BidLab.Markets.Solvers;

/// <summary>
/// The last resort for a linear model: a copy whose rows may be broken at a price. That price bounds every multiplier.
/// Without it, a chain of rows that each lever the next can need multipliers past what any solver can represent, and
/// solvers then return neither an answer nor a proof that there is none.
/// </summary>
internal static class SoftRows
{
    // As multiples of the largest cost. The first at which no row is broken gives the optimum.
    private static readonly double[] Prices = [1e2, 1e4, 1e6];

    /// <summary>Answers for the caller to verify, and then a proof that there is none, if that is so.</summary>
    public static IEnumerable<Attempt> Attempts(Model model)
    {
        var largestCost = 1 + model.Columns.ToArray().Max(column => Math.Abs(column.Cost));
        foreach (var price in Prices)
        {
            if (Solve(model, costWeight: 1, price * largestCost) is { } soft)
            {
                yield return new Attempt(new Solution(model, soft.Values[..model.Columns.Length], soft.Duals));
            }
        }

        if (Solve(model, costWeight: 0, price: 1) is { Objective: > 1e-6 })
        {
            yield return Attempt.Infeasible;
        }
    }

    private static Solution? Solve(Model model, double costWeight, double price)
    {
        using var soft = new Model();
        foreach (var column in model.Columns)
        {
            soft.AddVariable(column.Lower, column.Upper, costWeight * column.Cost);
        }

        foreach (var row in model.Rows)
        {
            var below = soft.AddVariable(0, double.PositiveInfinity, price);
            var above = soft.AddVariable(0, double.PositiveInfinity, price);
            soft.Add(row with
            {
                Variables = [.. row.Variables, below.Index, above.Index],
                Coefficients = [.. row.Coefficients, 1, -1],
            });
        }

        using var highs = new Highs(soft);
        return highs.Solve().Solution;
    }
}
