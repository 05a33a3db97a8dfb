namespace BidLab.Markets.Solvers;

/// <summary>The values and multipliers of a solved model.</summary>
internal sealed class Solution
{
    public Solution(Model model, double[] values, double[] duals)
    {
        Values = values;
        Duals = duals;
        ReducedCosts = new double[values.Length];
        var columns = model.Columns;
        for (var j = 0; j < values.Length; j++)
        {
            ReducedCosts[j] = columns[j].MarginalCost(values[j]);
            Objective += values[j] * columns[j].MarginalCost(values[j] / 2);
        }

        for (var i = 0; i < duals.Length; i++)
        {
            var row = model.Rows[i];
            for (var k = 0; duals[i] != 0 && k < row.Variables.Length; k++)
            {
                ReducedCosts[row.Variables[k]] -= duals[i] * row.Coefficients[k];
            }
        }
    }

    public double Objective { get; }

    /// <summary>Whether it is a basic solution of a linear model, as the simplex method gives.</summary>
    public bool IsVertex { get; init; }

    public double[] Values { get; }

    public double[] Duals { get; }

    public double[] ReducedCosts { get; }

    public double this[Variable variable] => Values[variable.Index];

    /// <summary>
    /// The rise in cost per unit rise in the constraint's bound: positive at a lower bound, negative at an upper.
    /// </summary>
    public double Dual(Constraint constraint) => Duals[constraint.Index];

    /// <summary>The same for a variable's own bound.</summary>
    public double ReducedCost(Variable variable) => ReducedCosts[variable.Index];

    public double Value(LinearSum sum) => sum.Sum(term => term.Coefficient * this[term.Variable]);
}
