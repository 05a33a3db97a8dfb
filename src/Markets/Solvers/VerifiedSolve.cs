namespace BidLab.Markets.Solvers;

/// <summary>Tries one solver after another until an answer passes the optimality conditions.</summary>
internal static class VerifiedSolve
{
    private const int CorrectionsOfStart = 8;
    private const int SmallModel = 2000;

    /// <summary>The optimum of the model as it stands, or null if it is infeasible.</summary>
    public static Solution? Run(Model model, Highs highs, Solution? last)
    {
        if (model.Columns.IsEmpty)
        {
            var empty = new Solution(model, [], new double[model.Rows.Length]);
            return Optimality.Holds(model, empty) ? empty : null;
        }

        foreach (var attempt in model.IsQuadratic ? Quadratic(model, last) : Linear(model, highs))
        {
            if (attempt.IsInfeasible)
            {
                return null;
            }

            if (attempt.Solution is { } solution && Optimality.Holds(model, solution))
            {
                return solution;
            }
        }

        throw new SolveException(
            "no solver's answer passed the optimality conditions. Look for costs, limits or reactances that differ "
            + "from the others by many orders of magnitude.");
    }

    private static IEnumerable<Attempt> Linear(Model model, Highs highs)
    {
        yield return highs.Solve();
        highs.ForgetStart();
        yield return highs.Solve();
        yield return OrTools.SolveLinear(model);
        foreach (var attempt in SoftRows.Attempts(model))
        {
            yield return attempt;
        }
    }

    // HiGHS's own quadratic method is not used: it stalls on large cases, and on degenerate ones writes to standard
    // output whatever its options say.
    private static IEnumerable<Attempt> Quadratic(Model model, Solution? last)
    {
        if (Start(model, last) is { } start)
        {
            yield return new Attempt(ActiveSetPolish.Apply(model, start, CorrectionsOfStart));
        }

        foreach (var attempt in SecantRefinement.Attempts(model))
        {
            yield return attempt;
        }
    }

    // The last solution, or for a small, strictly convex model the middle of its bounds: from there the first step
    // finds the optimum that ignores them, and the corrections bring them in.
    private static Solution? Start(Model model, Solution? last)
    {
        var duals = new double[model.Rows.Length];
        if (last is not null && last.Values.Length == model.Columns.Length)
        {
            last.Duals.CopyTo(duals, 0);
            return new Solution(model, last.Values, duals);
        }

        var columns = model.Columns.ToArray();
        var isStrictlyConvex = columns.All(column => column.Quadratic > 0 || column.Lower == column.Upper);
        return isStrictlyConvex && columns.Length <= SmallModel
            ? new Solution(model, Array.ConvertAll(columns, column => (column.Lower + column.Upper) / 2), duals)
            : null;
    }
}

/// <summary>A solver's unverified answer: a solution, a proof that there is none, or neither.</summary>
internal readonly record struct Attempt(Solution? Solution, bool IsInfeasible = false)
{
    public static Attempt Infeasible => new(null, IsInfeasible: true);
}
