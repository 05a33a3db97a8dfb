using BidLab.Markets.Solvers;

namespace BidLab.Markets.Blocks;

/// <summary>The yes-or-no decisions of either stage.</summary>
internal static class WholeNumbers
{
    /// <summary>
    /// Finds the best and holds them there, so that the model then gives prices. There is no time limit, so that the
    /// answer does not depend on the machine.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="switches">The decisions from which all its other whole numbers follow.</param>
    /// <param name="gap">How far above the least cost the answer may be, as a share of it.</param>
    /// <returns>The gap that is left, or null if the model is infeasible.</returns>
    public static double? Decide(Model model, IReadOnlyList<Variable> switches, double gap)
    {
        if (model.SolveToAnyOptimum() is not { } relaxed)
        {
            return null;
        }

        var found = RoundUp(model, switches, relaxed) is { } rounded && rounded.Gap <= gap
            ? rounded
            : IntegerSearch.Run(model, new IntegerOptions { RelativeGap = gap, TimeLimitSeconds = 1e9 });
        if (found is not null)
        {
            IntegerSearch.Fix(model, found);
        }

        return found?.Gap;
    }

    // Switching on all that the relaxation uses often costs nothing more, and then no search is needed.
    private static IntegerResult? RoundUp(Model model, IReadOnlyList<Variable> switches, Solution relaxed)
    {
        var before = switches.Select(variable => model[variable]).ToList();
        foreach (var variable in switches)
        {
            var value = relaxed[variable] > 1e-9 ? 1 : 0;
            model.SetBounds(variable, value, value);
        }

        var rounded = switches.Count == 0 ? relaxed : model.SolveToAnyOptimum();
        foreach (var (variable, column) in switches.Zip(before))
        {
            model.SetBounds(variable, column.Lower, column.Upper);
        }

        if (rounded is null)
        {
            return null;
        }

        var gap = (rounded.Objective - relaxed.Objective) / Math.Max(1, Math.Abs(relaxed.Objective));
        return new IntegerResult(rounded.Values, gap > 1e-12 ? gap : 0, HitTimeLimit: false);
    }
}
