using BidLab.Markets.Solvers.Engines;

namespace BidLab.Markets.Solvers;

/// <summary>Tries one solver after another until an answer passes the optimality conditions.</summary>
internal static class VerifiedSolve
{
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
    }

    // HiGHS's own quadratic method is not used: it stalls on large cases, and on degenerate ones writes to standard
    // output whatever its options say.
    private static IEnumerable<Attempt> Quadratic(Model model, Solution? last)
    {
        if (last is not null && last.Values.Length == model.Columns.Length)
        {
            var duals = new double[model.Rows.Length];
            last.Duals.CopyTo(duals, 0);
            yield return new Attempt(ActiveSetPolish.Apply(model, new Solution(model, last.Values, duals)));
        }

        foreach (var attempt in SecantRefinement.Attempts(model))
        {
            yield return attempt;
        }
    }
}

/// <summary>A solver's unverified answer: a solution, a proof that there is none, or neither.</summary>
internal readonly record struct Attempt(Solution? Solution, bool IsInfeasible = false)
{
    public static Attempt Infeasible => new(null, IsInfeasible: true);
}
