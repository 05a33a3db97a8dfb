namespace BidLab.Markets.Solvers;

/// <summary>The Karush-Kuhn-Tucker conditions, which prove a solution of a convex model optimal.</summary>
internal static class Optimality
{
    private const double Tolerance = 1e-6;

    /// <summary>Whether a value stands on a bound, as nearly as a solver can place it.</summary>
    public static bool IsAt(double value, double bound) =>
        double.IsFinite(bound) && Math.Abs(value - bound) <= 1e-7 + (1e-10 * Math.Abs(bound));

    /// <summary>Whether a multiplier is zero, beside costs of the given size.</summary>
    public static bool IsZero(double multiplier, double scale) => Math.Abs(multiplier) <= 1e-9 * (1 + Math.Abs(scale));

    public static bool Holds(Model model, Solution solution)
    {
        var columns = model.Columns;
        for (var j = 0; j < columns.Length; j++)
        {
            var value = solution.Values[j];
            var multiplier = solution.ReducedCosts[j] / (1 + Math.Abs(columns[j].MarginalCost(value)));
            if (!Holds(columns[j].Lower, value, columns[j].Upper, multiplier))
            {
                return false;
            }
        }

        var rows = model.Rows;
        for (var i = 0; i < rows.Length; i++)
        {
            if (!Holds(rows[i].Lower, rows[i].Activity(solution.Values), rows[i].Upper, solution.Duals[i]))
            {
                return false;
            }
        }

        return true;
    }

    // Inside the bounds, and a multiplier only where the bound that it belongs to is reached.
    private static bool Holds(double lower, double value, double upper, double multiplier)
    {
        var slack = Tolerance * (1 + (1e-3 * Math.Abs(value)));
        return value >= lower - slack
            && value <= upper + slack
            && (multiplier <= Tolerance || value <= lower + slack)
            && (multiplier >= -Tolerance || value >= upper - slack);
    }
}
