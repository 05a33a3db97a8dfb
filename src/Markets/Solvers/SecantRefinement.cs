namespace BidLab.Markets.Solvers;

/// <summary>
/// Solves a quadratic model as a series of linear ones. Each quadratic cost becomes secants that are short near the
/// last solution, and shorter in each round, until the binding constraints are known and polishing makes it exact.
/// </summary>
internal static class SecantRefinement
{
    private const int SecantsEachWay = 4;
    private const double Growth = 3;
    private const int MostRounds = 60;

    /// <summary>Ever closer answers, for the caller to verify.</summary>
    public static IEnumerable<Attempt> Attempts(Model model)
    {
        using var linear = new Model();
        var curves = Linearise(model, linear);
        for (var round = 0; round < MostRounds; round++)
        {
            curves.ForEach(curve => curve.Write(linear));
            if (linear.SolveToAnyOptimum() is not { } step)
            {
                yield return Attempt.Infeasible;
                yield break;
            }

            curves.ForEach(curve => curve.MoveTo(step[curve.Variable]));
            var rough = new Solution(model, step.Values[..model.Columns.Length], step.Duals[..model.Rows.Length]);
            if (round > 0)
            {
                yield return new Attempt(ActiveSetPolish.Apply(model, rough) ?? rough);
            }

            if (round == MostRounds - 1)
            {
                yield return new Attempt(FollowPrices(model, rough));
            }
        }
    }

    // On a steep curve even the shortest secant misses the price by more than is allowed. Moving onto the curve leaves
    // an error in the quantity instead, which is the smaller the steeper it is.
    private static Solution FollowPrices(Model model, Solution rough)
    {
        var values = rough.Values.Select((value, j) => model.Columns[j] is { Quadratic: > 1 } column
            ? Math.Clamp(value - (rough.ReducedCosts[j] / column.Quadratic), column.Lower, column.Upper)
            : value);
        return new Solution(model, [.. values], rough.Duals);
    }

    private static List<Curve> Linearise(Model model, Model linear)
    {
        foreach (var column in model.Columns)
        {
            linear.AddVariable(column.Lower, column.Upper, column.Cost);
        }

        foreach (var row in model.Rows)
        {
            linear.Add(row);
        }

        var curves = new List<Curve>();
        for (var j = 0; j < model.Columns.Length; j++)
        {
            if (model.Columns[j] is { Quadratic: > 0 } column && column.Upper > column.Lower)
            {
                curves.Add(new Curve(linear, new Variable(j), column));
            }
        }

        return curves;
    }

    /// <summary>
    /// x = centre + the steps up - the steps down, each priced at the quadratic's slope in its middle.
    /// </summary>
    private sealed class Curve
    {
        private readonly Column _column;
        private readonly Variable[] _up;
        private readonly Variable[] _down;
        private readonly Constraint _link;
        private double _centre;
        private double _shortest;

        public Curve(Model linear, Variable variable, Column column)
        {
            Variable = variable;
            _column = column;
            _centre = (column.Lower + column.Upper) / 2;
            _shortest = (column.Upper - column.Lower) / 40;
            _up = [.. Enumerable.Range(0, SecantsEachWay).Select(_ => linear.AddVariable(0, 0))];
            _down = [.. Enumerable.Range(0, SecantsEachWay).Select(_ => linear.AddVariable(0, 0))];
            _link = linear.AddEquality([variable, .. _up.Select(step => -step), .. _down.Select(step => 1 * step)], 0);
        }

        public Variable Variable { get; }

        public void Write(Model linear)
        {
            linear.SetBounds(_link, _centre, _centre);
            Write(linear, _up, 1, _column.Upper - _centre);
            Write(linear, _down, -1, _centre - _column.Lower);
        }

        public void MoveTo(double value)
        {
            // A move past the short secants says that they were in the wrong place, not that they were too long.
            var moved = Math.Abs(value - _centre);
            _shortest = Math.Max(Math.Max(_shortest / 5, moved / 15), 1e-7);
            _centre = Math.Clamp(value, _column.Lower, _column.Upper);
        }

        private void Write(Model linear, Variable[] steps, int sign, double room)
        {
            var (start, length) = (0.0, _shortest);
            for (var k = 0; k < steps.Length; k++, length *= Growth)
            {
                var end = k == steps.Length - 1 ? room : Math.Min(room, start + length);
                var middle = start + (Math.Min(end - start, length) / 2);
                linear.SetBounds(steps[k], 0, end - start);
                linear.SetCost(steps[k], _column.Quadratic * ((sign * _centre) + middle));
                start = end;
            }
        }
    }
}
