using Google.OrTools.LinearSolver;
using OrConstraint = Google.OrTools.LinearSolver.Constraint;
using OrVariable = Google.OrTools.LinearSolver.Variable;

namespace BidLab.Markets.Solvers;

/// <summary>
/// A linear model in one of OR-Tools' solvers: GLOP, the second opinion on continuous models, or SCIP.
/// </summary>
internal sealed class OrTools : IDisposable
{
    private readonly Model _model;
    private readonly Solver _solver;
    private readonly List<OrVariable> _variables = [];
    private readonly List<OrConstraint> _rows = [];

    public OrTools(Model model, bool keepIntegers)
    {
        _model = model;
        _solver = Solver.CreateSolver(keepIntegers ? "SCIP" : "GLOP");
        foreach (var column in model.Columns)
        {
            _variables.Add(_solver.MakeVar(column.Lower, column.Upper, keepIntegers && column.IsInteger, ""));
        }

        foreach (var row in model.Rows)
        {
            _rows.Add(_solver.MakeConstraint(row.Lower, row.Upper));
            for (var k = 0; k < row.Variables.Length; k++)
            {
                _rows[^1].SetCoefficient(_variables[row.Variables[k]], row.Coefficients[k]);
            }
        }
    }

    public static Attempt SolveLinear(Model model)
    {
        using var glop = new OrTools(model, keepIntegers: false);
        return glop.Solve();
    }

    /// <summary>Solves at the model's present costs, from the last basis.</summary>
    public Attempt Solve()
    {
        // Presolve would discard the basis, and reports an unbounded model as infeasible.
        using var parameters = new MPSolverParameters();
        parameters.SetIntegerParam(
            MPSolverParameters.IntegerParam.PRESOLVE, (int)MPSolverParameters.PresolveValues.PRESOLVE_OFF);
        return Run(parameters) switch
        {
            Solver.ResultStatus.OPTIMAL => new Attempt(
                new Solution(_model, Values(), [.. _rows.Select(row => row.DualValue())]) { IsVertex = true }),
            Solver.ResultStatus.INFEASIBLE => Attempt.Infeasible,
            _ => default,
        };
    }

    /// <summary>Searches for whole numbers.</summary>
    public SearchRound Search(IntegerOptions options)
    {
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, options.RelativeGap);
        _solver.SetTimeLimit((long)Math.Ceiling(1000 * options.TimeLimitSeconds));
        _solver.SetSolverSpecificParametersAsString($"limits/totalnodes = {options.NodeLimit}");
        var status = Run(parameters);
        var end = status switch
        {
            Solver.ResultStatus.OPTIMAL => SearchEnd.Finished,
            Solver.ResultStatus.INFEASIBLE => SearchEnd.Infeasible,
            _ => _solver.Nodes() >= options.NodeLimit ? SearchEnd.NodeLimit : SearchEnd.TimeLimit,
        };
        return status is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE
            ? new SearchRound(end, Values(), _solver.Objective().BestBound())
            : new SearchRound(end, null, double.NegativeInfinity);
    }

    public void Dispose() => _solver.Dispose();

    private Solver.ResultStatus Run(MPSolverParameters parameters)
    {
        var objective = _solver.Objective();
        for (var j = 0; j < _variables.Count; j++)
        {
            objective.SetCoefficient(_variables[j], _model.Columns[j].Cost);
        }

        return _solver.Solve(parameters);
    }

    private double[] Values() => [.. _variables.Select(variable => variable.SolutionValue())];
}
