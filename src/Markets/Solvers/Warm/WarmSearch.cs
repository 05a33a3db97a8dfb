namespace BidLab.Markets.Solvers.Warm;

/// <summary>
/// Branch and bound on a <see cref="WarmSolver"/>, for a model with a few yes-or-no decisions. It decides only where
/// one choice costs less than all others, since no rule says which of two equal ones <see cref="IntegerSearch"/> takes.
/// </summary>
internal sealed class WarmSearch
{
    private const int MostNodes = 200;

    private readonly Model _model;
    private readonly WarmSolver _solver;
    private readonly Variable[] _switches;
    private readonly (Variable Variable, Column Free)[] _integers;
    private readonly double[] _best;
    private double _leastCost;
    private bool _isTied;
    private int _nodes;

    private WarmSearch(Model model, WarmSolver solver, IEnumerable<Variable> switches)
    {
        (_model, _solver) = (model, solver);
        _switches = [.. switches.Where(IsOpen)];
        _integers =
        [
            .. model.Columns.ToArray().Index()
                .Where(column => column.Item.IsInteger)
                .Select(column => (new Variable(column.Index), column.Item)),
        ];
        _best = new double[_integers.Length];
    }

    /// <summary>Whether the bounds leave anything to decide. If not, one decision holds for all costs.</summary>
    public bool HasChoices => _switches.Length > 0;

    /// <summary>A fingerprint of the last decision.</summary>
    public long Regime => _best.Aggregate(0L, (sum, value) => Regimes.Join(sum, (long)value));

    /// <summary>Null if the warm solver cannot take the model.</summary>
    /// <param name="model">The finished model.</param>
    /// <param name="switches">The decisions from which all its other whole numbers follow.</param>
    public static WarmSearch? For(Model model, IEnumerable<Variable> switches) =>
        WarmSolver.For(model, choosesPrices: false) is { } solver ? new WarmSearch(model, solver, switches) : null;

    /// <summary>Holds the whole numbers at their best. False if there is no single best, or it takes long.</summary>
    public bool TryDecide()
    {
        foreach (var (variable, free) in _integers)
        {
            _model.SetBounds(variable, free.Lower, free.Upper);
        }

        (_leastCost, _isTied, _nodes) = (double.PositiveInfinity, false, 0);
        if (!TryBranch() || _isTied || double.IsInfinity(_leastCost))
        {
            return false;
        }

        for (var k = 0; k < _best.Length; k++)
        {
            _model.SetBounds(_integers[k].Variable, _best[k], _best[k]);
        }

        return true;
    }

    public void Forget() => _solver.Forget();

    private bool IsOpen(Variable variable) => _model[variable].Upper > _model[variable].Lower;

    private bool TryBranch()
    {
        var end = ++_nodes > MostNodes ? SimplexEnd.GaveUp : _solver.Optimise();
        if (end != SimplexEnd.Optimal)
        {
            return end == SimplexEnd.Infeasible;
        }

        var cost = _solver.Cost();
        var margin = 1e-9 * Math.Max(1, Math.Abs(cost));
        if (cost > _leastCost + margin)
        {
            return true;
        }

        if (Undecided() is not { } branch)
        {
            (_isTied, _leastCost) = (cost >= _leastCost - margin, cost);
            for (var k = 0; k < _best.Length; k++)
            {
                _best[k] = Math.Round(_solver.Value(_integers[k].Variable));
            }

            return true;
        }

        var nearer = Math.Round(_solver.Value(branch));
        var isSearched = TryBranchAt(branch, nearer) && TryBranchAt(branch, 1 - nearer);
        _model.SetBounds(branch, 0, 1);
        return isSearched;
    }

    private bool TryBranchAt(Variable branch, double value)
    {
        _model.SetBounds(branch, value, value);
        return TryBranch();
    }

    // A switch that is part on, or that another optimum may set otherwise.
    private Variable? Undecided()
    {
        foreach (var one in _switches)
        {
            var value = _solver.Value(one);
            if (IsOpen(one) && (Math.Abs(value - Math.Round(value)) > 1e-9 || _solver.MayDiffer(one)))
            {
                return one;
            }
        }

        return null;
    }
}
