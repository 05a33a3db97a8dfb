namespace BidLab.Markets.Solvers;

/// <summary>
/// Makes a nearly optimal solution of a quadratic model exact: holds its binding constraints as equalities, solves
/// the optimality conditions, which are then linear, and corrects the guess of what binds a few times.
/// </summary>
internal sealed class ActiveSetPolish
{
    private const int Refinements = 12;
    private const double Regularisation = 1e-7;

    private readonly Model _model;
    private readonly double[] _values;
    private readonly double[] _duals;

    // The bound that each variable or row is held at; not a number if it is free.
    private readonly double[] _columnHeldAt;
    private readonly double[] _rowHeldAt;

    private ActiveSetPolish(Model model, Solution rough)
    {
        _model = model;
        _values = [.. rough.Values];
        _duals = [.. rough.Duals];
        _columnHeldAt = new double[_values.Length];
        _rowHeldAt = new double[_duals.Length];
    }

    /// <summary>The polished solution, or null if it does not pass the optimality conditions.</summary>
    public static Solution? Apply(Model model, Solution rough, int mostCorrections = 4)
    {
        var polish = new ActiveSetPolish(model, rough);
        var current = rough;
        for (var round = 0; round < mostCorrections; round++)
        {
            polish.GuessActiveSet(current);
            if (!polish.SolveConditions())
            {
                return null;
            }

            current = new Solution(model, [.. polish._values], [.. polish._duals]);
            if (Optimality.Holds(model, current))
            {
                return current;
            }
        }

        return null;
    }

    private void GuessActiveSet(Solution current)
    {
        for (var j = 0; j < _values.Length; j++)
        {
            var column = _model.Columns[j];
            _columnHeldAt[j] = HeldAt(column.Lower, _values[j], column.Upper, current.ReducedCosts[j]);
        }

        for (var i = 0; i < _duals.Length; i++)
        {
            var row = _model.Rows[i];
            _rowHeldAt[i] = HeldAt(row.Lower, row.Activity(current.Values), row.Upper, _duals[i]);
        }
    }

    // A bound is held if it is broken, or if it is reached and its multiplier does not pull away from it.
    private static double HeldAt(double lower, double value, double upper, double multiplier)
    {
        const double Pull = 1e-7;
        if (lower == upper || (Optimality.IsAt(value, lower) ? multiplier > -Pull : value < lower))
        {
            return lower;
        }

        return (Optimality.IsAt(value, upper) ? multiplier < Pull : value > upper) ? upper : double.NaN;
    }

    // [Q + r, -A'; -A, -r] [dx; dy] = [-reduced costs; activity - bound]. The regularisation r makes the matrix
    // factorable whatever its rank, and repeating the step removes the error that it brings.
    private bool SolveConditions()
    {
        var (columns, rows) = (_values.Length, _duals.Length);
        for (var j = 0; j < columns; j++)
        {
            _values[j] = double.IsNaN(_columnHeldAt[j]) ? _values[j] : _columnHeldAt[j];
        }

        for (var i = 0; i < rows; i++)
        {
            _duals[i] = double.IsNaN(_rowHeldAt[i]) ? 0 : _duals[i];
        }

        if (SparseLdl.Factor(columns + rows, Entries()) is not { } factors)
        {
            return false;
        }

        var step = new double[columns + rows];
        for (var refinement = 0; refinement < Refinements && Residuals(step) > 1e-12; refinement++)
        {
            factors.Solve(step);
            for (var j = 0; j < columns; j++)
            {
                _values[j] += step[j];
            }

            for (var i = 0; i < rows; i++)
            {
                _duals[i] += step[columns + i];
            }
        }

        return true;
    }

    private IEnumerable<(int Row, int Column, double Value)> Entries()
    {
        for (var j = 0; j < _values.Length; j++)
        {
            yield return (j, j, _model.Columns[j].Quadratic + Regularisation);
        }

        for (var i = 0; i < _duals.Length; i++)
        {
            var (row, position) = (_model.Rows[i], _values.Length + i);
            yield return (position, position, -Regularisation);
            for (var k = 0; !double.IsNaN(_rowHeldAt[i]) && k < row.Variables.Length; k++)
            {
                if (double.IsNaN(_columnHeldAt[row.Variables[k]]))
                {
                    yield return (position, row.Variables[k], -row.Coefficients[k]);
                }
            }
        }
    }

    private double Residuals(double[] residuals)
    {
        var reducedCosts = new Solution(_model, _values, _duals).ReducedCosts;
        for (var j = 0; j < _values.Length; j++)
        {
            residuals[j] = double.IsNaN(_columnHeldAt[j]) ? -reducedCosts[j] : 0;
        }

        for (var i = 0; i < _duals.Length; i++)
        {
            // Rounding in a row that has no free variable would come back in its dual, divided by the regularisation.
            var error = double.IsNaN(_rowHeldAt[i]) ? 0 : _model.Rows[i].Activity(_values) - _rowHeldAt[i];
            residuals[_values.Length + i] = Math.Abs(error) > 1e-10 ? error : 0;
        }

        return residuals.Max(Math.Abs);
    }
}
