namespace BidLab.Markets.Solvers;

/// <summary>
/// Among the optimal solutions, picks the one in which tied offers share in proportion to their size, as far as the
/// constraints allow: it minimises the sum of (x - lower)^2 / (2 size) over the optimal face.
/// </summary>
internal static class TieSharing
{
    /// <summary>Sharing prices a variable between 0 and 1, so a cost of 2 per rank puts ranks in order.</summary>
    public const double CostPerRank = 2;

    public static Solution Apply(Model model, Solution optimum)
    {
        var movable = Enumerable.Range(0, optimum.Values.Length).Where(j => IsMovable(model, optimum, j)).ToList();
        if (movable.Count(j => model.Columns[j].TieRank is not null) < 2 || IsOnlyOptimum(model, optimum, movable))
        {
            return optimum;
        }

        using var face = new Model();
        var positions = movable.ToDictionary(j => j, j => face.Add(SharingColumn(model.Columns[j])));
        for (var i = 0; i < model.Rows.Length; i++)
        {
            AddRow(face, model.Rows[i], optimum.Duals[i], optimum.Values, positions);
        }

        if (face.SolveToAnyOptimum() is not { } shares)
        {
            return optimum;
        }

        double[] values = [.. optimum.Values];
        foreach (var (j, variable) in positions)
        {
            values[j] = shares[variable];
        }

        var shared = new Solution(model, values, DualsOfRowsHeld(model, values, optimum.Duals));
        return Optimality.Holds(model, shared) ? shared : optimum;
    }

    // Polished multipliers carry more rounding than the kernel's, so the test is wider than its own.
    public static bool IsZero(double multiplier, double scale) =>
        Math.Abs(multiplier) <= 1e-6 + (1e-9 * Math.Abs(scale));

    // A row that sharing has left keeps no multiplier, however small: price selection would gain from it without end.
    private static double[] DualsOfRowsHeld(Model model, double[] values, double[] duals) =>
    [
        .. duals.Select((dual, i) => model.Rows[i] is var row
            && row.Lower < row.Upper
            && IsZero(dual, 0)
            && !Optimality.IsAt(row.Activity(values), dual > 0 ? row.Lower : row.Upper) ? 0 : dual),
    ];

    private static bool IsMovable(Model model, Solution optimum, int j) =>
        model.Columns[j] is { Quadratic: 0 } column
        && column.Upper > column.Lower
        && IsZero(optimum.ReducedCosts[j], column.Cost);

    // A simplex vertex is the only optimum if leaving any of its bounds has a cost.
    private static bool IsOnlyOptimum(Model model, Solution optimum, List<int> movable)
    {
        var isOnly = optimum.IsVertex && !movable.Exists(j => model.Columns[j].IsAtBound(optimum.Values[j]));
        for (var i = 0; isOnly && i < model.Rows.Length; i++)
        {
            var row = model.Rows[i];
            isOnly = row.Lower == row.Upper || !IsZero(optimum.Duals[i], 0) || !row.IsReached(optimum.Values);
        }

        return isOnly;
    }

    public static Column SharingColumn(Column column)
    {
        var size = column.Upper - column.Lower;
        return column.TieRank is { } rank
            ? new Column(column.Lower, column.Upper, (CostPerRank * rank) - (column.Lower / size), 1 / size)
            : new Column(column.Lower, column.Upper, 0, 0);
    }

    private static void AddRow(Model face, Row row, double dual, double[] values, Dictionary<int, Variable> positions)
    {
        var sum = new LinearSum();
        var current = 0.0;
        for (var k = 0; k < row.Variables.Length; k++)
        {
            if (positions.TryGetValue(row.Variables[k], out var variable))
            {
                sum.Add(row.Coefficients[k] * variable);
                current += row.Coefficients[k] * values[row.Variables[k]];
            }
        }

        if (sum.Count == 0)
        {
            return;
        }

        // A row with a price must stay binding; any other keeps the room that it has.
        var activity = row.Activity(values);
        var isPriced = !IsZero(dual, 0) || row.Lower == row.Upper;
        var roomBelow = isPriced ? 0 : Math.Max(0, activity - row.Lower);
        var roomAbove = isPriced ? 0 : Math.Max(0, row.Upper - activity);
        face.AddRange(current - roomBelow, sum, current + roomAbove);
    }
}
