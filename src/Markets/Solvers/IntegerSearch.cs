using BidLab.Markets.Solvers.Engines;

namespace BidLab.Markets.Solvers;

/// <summary>Which of the solvers that OR-Tools ships searches for whole numbers.</summary>
internal enum IntegerEngine
{
    Highs,
    Scip,
}

internal sealed record IntegerOptions
{
    public IntegerEngine Engine { get; init; } = IntegerEngine.Highs;

    public double RelativeGap { get; init; } = 1e-6;

    public double TimeLimitSeconds { get; init; } = 600;

    /// <summary>The equal secants that stand for each quadratic cost during the search.</summary>
    public int Secants { get; init; } = 8;
}

/// <summary>The best whole numbers found, and how far their cost may be above the optimum, as a share of it.</summary>
internal sealed record IntegerResult(double[] Values, double Gap, bool HitTimeLimit)
{
    public double this[Variable variable] => Values[variable.Index];

    public static SolveException NoneFound(IntegerOptions options) =>
        new($"the search found no feasible schedule in {options.TimeLimitSeconds} s. Raise the time limit.");
}

/// <summary>Branch and bound over a model's whole numbers, with its lazy constraints.</summary>
internal static class IntegerSearch
{
    /// <summary>The best solution found, or null if there is none.</summary>
    public static IntegerResult? Run(Model model, IntegerOptions options)
    {
        // The relaxation finds most of the lazy constraints far more cheaply than a search would.
        if (model.SolveToAnyOptimum() is null)
        {
            return null;
        }

        IntegerResult? result;
        do
        {
            result = SearchOnce(model, options);
        }
        while (result is not null && model.AddReached(result.Values));

        return result;
    }

    /// <summary>Holds each whole number at its value, so that solving the model again gives exact prices.</summary>
    public static void Fix(Model model, IntegerResult result)
    {
        for (var j = 0; j < result.Values.Length; j++)
        {
            if (model.Columns[j].IsInteger)
            {
                model.SetBounds(new Variable(j), Math.Round(result.Values[j]), Math.Round(result.Values[j]));
            }
        }
    }

    private static IntegerResult? SearchOnce(Model model, IntegerOptions options)
    {
        using var linear = Linearise(model, options.Secants);
        IntegerResult? result;
        if (options.Engine == IntegerEngine.Scip)
        {
            using var scip = new OrTools(linear, keepIntegers: true);
            result = scip.Search(options);
        }
        else
        {
            using var highs = new Highs(linear);
            result = highs.Search(options);
        }

        return result is null ? null : result with { Values = result.Values[..model.Columns.Length] };
    }

    private static Model Linearise(Model model, int secants)
    {
        var linear = new Model();
        foreach (var column in model.Columns)
        {
            linear.Add(column with { Quadratic = 0 });
        }

        foreach (var row in model.Rows)
        {
            linear.Add(row);
        }

        for (var j = 0; j < model.Columns.Length; j++)
        {
            if (model.Columns[j] is { Quadratic: > 0 } column && column.Upper > column.Lower)
            {
                var width = (column.Upper - column.Lower) / secants;
                var steps = Enumerable.Range(0, secants)
                    .Select(k => -linear.AddVariable(0, width, column.Quadratic * (column.Lower + ((k + 0.5) * width))));
                linear.AddEquality([new Variable(j), .. steps], column.Lower);
            }
        }

        return linear;
    }
}
