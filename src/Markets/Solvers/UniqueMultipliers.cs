using System.Numerics.Tensors;

namespace BidLab.Markets.Solvers;

/// <summary>
/// Tells cheaply whether an optimum has only one set of multipliers. Each variable inside its bounds gives an equation,
/// marginal cost = sum of coefficient * multiplier over the rows reached, and these may fix every multiplier.
/// </summary>
internal static class UniqueMultipliers
{
    private const int MostRowsToEliminate = 200;

    /// <summary>False if there are several, and also where it would take long to tell.</summary>
    public static bool Hold(Model model, Solution optimum)
    {
        var rows = new List<Row>();
        foreach (var row in model.Rows)
        {
            if (row.IsReached(optimum.Values))
            {
                rows.Add(row);
            }
        }

        var isInside = optimum.Values.Select((value, j) => !model.Columns[j].IsAtBound(value)).ToArray();
        var inside = isInside.Count(one => one);

        // At a simplex vertex, the equations are independent.
        if (optimum.IsVertex || inside < rows.Count)
        {
            return inside == rows.Count;
        }

        var open = Peel(rows, isInside);
        return open.Count <= MostRowsToEliminate && AreIndependent(open, isInside);
    }

    // A variable in only one open row fixes that row's multiplier. Returns the rows that stay open.
    private static List<Row> Peel(List<Row> rows, bool[] isInside)
    {
        var openRows = new int[isInside.Length];
        foreach (var j in rows.SelectMany(row => row.Variables))
        {
            openRows[j]++;
        }

        bool IsFixed(Row row)
        {
            var isFixed = false;
            for (var k = 0; !isFixed && k < row.Variables.Length; k++)
            {
                var j = row.Variables[k];
                isFixed = isInside[j] && openRows[j] == 1 && Math.Abs(row.Coefficients[k]) > 1e-6;
            }

            for (var k = 0; isFixed && k < row.Variables.Length; k++)
            {
                openRows[row.Variables[k]]--;
            }

            return isFixed;
        }

        // Chains of ramp limits are peeled from either end.
        while (rows.RemoveAll(IsFixed) > 0)
        {
            rows.Reverse();
        }

        return rows;
    }

    // Gaussian elimination, on the coefficients of the variables that are inside their bounds.
    private static bool AreIndependent(List<Row> rows, bool[] isInside)
    {
        var columns = rows.SelectMany(row => row.Variables).Where(j => isInside[j]).Distinct().Index()
            .ToDictionary(column => column.Item, column => column.Index);
        var pivots = new List<(int Column, double[] Row)>();
        foreach (var row in rows)
        {
            var dense = new double[columns.Count];
            foreach (var (j, coefficient) in row.Variables.Zip(row.Coefficients).Where(term => isInside[term.First]))
            {
                dense[columns[j]] = coefficient;
            }

            foreach (var (column, pivot) in pivots.Where(pivot => dense[pivot.Column] != 0))
            {
                TensorPrimitives.MultiplyAdd(pivot, -dense[column] / pivot[column], dense, dense);
            }

            var largest = TensorPrimitives.IndexOfMaxMagnitude<double>(dense);
            if (largest < 0 || Math.Abs(dense[largest]) <= 1e-6)
            {
                return false;
            }

            pivots.Add((largest, dense));
        }

        return true;
    }
}
