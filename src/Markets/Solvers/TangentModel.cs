namespace BidLab.Markets.Solvers;

/// <summary>
/// A linear copy of a model that never overstates its cost: each q x^2 / 2 becomes a variable held above its tangents
/// q a x - q a^2 / 2. With a switch, the constant is multiplied by it (Frangioni and Gentile 2006).
/// </summary>
internal sealed class TangentModel : IDisposable
{
    private const int FirstTangents = 4;
    private const int MostRefinements = 30;

    // The solver may leave a row broken by nearly this much, so a tangent that cuts off less would be added for ever.
    private const double LeastCut = 1e-8;

    private readonly Model _original;
    private readonly Highs _highs;
    private readonly List<Curve> _curves = [];
    private readonly double _tolerance;
    private int _copiedRows;

    public TangentModel(Model original, IntegerOptions options)
    {
        _original = original;
        _highs = new Highs(Model);
        _tolerance = 0.1 * Math.Max(options.RelativeGap, 1e-9);
        foreach (var column in original.Columns)
        {
            Model.Add(column with { Quadratic = 0 });
        }

        CopyNewRows();
        for (var j = 0; j < original.Columns.Length; j++)
        {
            if (original.Columns[j].Quadratic > 0)
            {
                var x = new Variable(j);
                AddCurve(x, options.Switches is { } switches && switches.TryGetValue(x, out var on) ? on : null);
            }
        }
    }

    public Model Model { get; } = new();

    public bool HasTangents => _curves.Count > 0;

    /// <summary>
    /// The optimum with whole numbers relaxed, adding constraints and tangents on the way; null if infeasible.
    /// </summary>
    public Solution? Relax()
    {
        for (var refinements = 0; ; refinements++)
        {
            var attempt = _highs.Solve();
            if (attempt.IsInfeasible || (attempt.Solution ?? Model.SolveToAnyOptimum()) is not { } solution)
            {
                return null;
            }

            var addedLazy = _original.AddReached(Original(solution.Values));
            CopyNewRows();
            var addedTangents = refinements < MostRefinements && AddTangents(solution);
            if (!addedLazy && !addedTangents)
            {
                return solution;
            }
        }
    }

    /// <summary>
    /// The best values with the whole numbers of these, or null if the lazy constraints rule those out.
    /// </summary>
    public double[]? Complete(double[] values)
    {
        var integers = _original.Columns.ToArray().Index().Where(column => column.Item.IsInteger).ToList();
        _original.AddReached(Original(values));
        CopyNewRows();
        integers.ForEach(one => Hold(one.Index, Math.Round(values[one.Index]), Math.Round(values[one.Index])));
        var completed = Relax()?.Values;
        integers.ForEach(one => Hold(one.Index, one.Item.Lower, one.Item.Upper));
        if (completed is not null)
        {
            // At their true height the curves lie above any tangent still to come, so a later search can start here.
            _curves.ForEach(curve => completed[curve.Cost.Index] = curve.At(completed[curve.X.Index]));
        }

        return completed;
    }

    public double TrueCost(double[] values) => new Solution(_original, Original(values), []).Objective;

    /// <summary>The values of the original model's variables.</summary>
    public double[] Original(double[] values) => values[.._original.Columns.Length];

    public void Dispose()
    {
        _highs.Dispose();
        Model.Dispose();
    }

    private void Hold(int column, double lower, double upper) => Model.SetBounds(new Variable(column), lower, upper);

    private void CopyNewRows()
    {
        while (_copiedRows < _original.Rows.Length)
        {
            Model.Add(_original.Rows[_copiedRows++]);
        }
    }

    private void AddCurve(Variable x, Variable? on)
    {
        var (lower, upper, _, quadratic) = _original[x];
        var curve = new Curve(x, on, quadratic, Model.AddVariable(0, double.PositiveInfinity, 1));
        _curves.Add(curve);
        for (var k = 0; k < FirstTangents; k++)
        {
            AddTangent(curve, lower + ((upper - lower) * (k + 0.5) / FirstTangents));
        }
    }

    // Together the curves may fall short by a small share of the gap, so only those above their part of it are refined.
    private bool AddTangents(Solution solution)
    {
        var shortfalls = _curves.ConvertAll(curve => curve.Shortfall(solution));
        var allowed = _tolerance * Math.Max(1, Math.Abs(solution.Objective));
        var least = Math.Max(allowed / Math.Max(1, _curves.Count), LeastCut);
        if (shortfalls.Sum() <= allowed || shortfalls.Max() <= least)
        {
            return false;
        }

        foreach (var curve in _curves.Where((_, i) => shortfalls[i] > least))
        {
            AddTangent(curve, solution[curve.X] / curve.Share(solution));
        }

        return true;
    }

    private void AddTangent(Curve curve, double at)
    {
        LinearSum above = [curve.Cost, -curve.Quadratic * at * curve.X];
        if (curve.On is { } on)
        {
            Model.AddAtLeast([.. above, curve.At(at) * on], 0);
        }
        else
        {
            Model.AddAtLeast(above, -curve.At(at));
        }
    }

    private sealed record Curve(Variable X, Variable? On, double Quadratic, Variable Cost)
    {
        public double At(double x) => Quadratic * x * x / 2;

        public double Share(Solution solution) => On is { } on ? solution[on] : 1;

        public double Shortfall(Solution solution) => Share(solution) is > 1e-6 and var share
            ? Math.Max(0, (At(solution[X]) / share) - solution[Cost])
            : 0;
    }
}
