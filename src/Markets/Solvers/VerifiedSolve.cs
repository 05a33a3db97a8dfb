using BidLab.Markets.Solvers.Engines;

namespace BidLab.Markets.Solvers;

/// <summary>Tries one solver after another until an answer passes the optimality conditions.</summary>
internal static class VerifiedSolve
{
    // HiGHS's active-set method slows down and stalls on larger quadratic models.
    private const int MostColumnsForHighsQp = 300;

    /// <summary>The optimum of the model as it stands, or null if it is infeasible.</summary>
    public static Solution? Run(Model model, Highs highs)
    {
        if (model.Columns.IsEmpty)
        {
            var empty = new Solution(model, [], new double[model.Rows.Length]);
            return Optimality.Holds(model, empty) ? empty : null;
        }

        foreach (var attempt in model.IsQuadratic ? Quadratic(model, highs) : Linear(model, highs))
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

    private static IEnumerable<Attempt> Quadratic(Model model, Highs highs)
    {
        if (model.Columns.Length <= MostColumnsForHighsQp && highs.Solve().Solution is { } rough)
        {
            yield return new Attempt(ActiveSetPolish.Apply(model, rough));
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
