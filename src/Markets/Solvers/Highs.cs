using BidLab.Markets.Solvers.Native;

namespace BidLab.Markets.Solvers;

/// <summary>A HiGHS instance that follows one linear model, so that each solve starts from the last basis.</summary>
internal sealed class Highs(Model model) : IDisposable
{
    private readonly List<(double Lower, double Upper)> _sentRows = [];
    private nint _handle;
    private int _sentColumns;

    ~Highs() => Dispose();

    public nint Handle => _handle != 0 ? _handle : Open();

    /// <summary>Solves the model's linear part, with its whole numbers relaxed.</summary>
    public Attempt Solve()
    {
        Send();
        switch (Run())
        {
            case HighsApi.ModelStatus.Optimal:
                var (values, duals) = (new double[_sentColumns], new double[_sentRows.Count]);
                HighsApi.GetSolution(Handle, values, 0, 0, duals);
                return new Attempt(new Solution(model, values, duals) { IsVertex = true });
            case HighsApi.ModelStatus.Infeasible:
                return Attempt.Infeasible;
            default:
                return default;
        }
    }

    /// <summary>Searches a linear model for whole numbers, from a known solution if there is one.</summary>
    public SearchRound Search(IntegerOptions options, double[]? start)
    {
        Send();
        var isInteger = model.Columns.ToArray().Select(column => column.IsInteger ? 1 : 0).ToArray();
        Check(HighsApi.SetIntegrality(Handle, 0, _sentColumns - 1, isInteger));
        Set("mip_rel_gap", options.RelativeGap);
        Set("mip_max_nodes", options.NodeLimit);
        Set("time_limit", options.TimeLimitSeconds);
        Set("primal_feasibility_tolerance", 1e-7);
        Set("dual_feasibility_tolerance", 1e-7);
        if (start is not null)
        {
            Check(HighsApi.SetSolution(Handle, start, 0, 0, 0));
        }

        var end = Run() switch
        {
            HighsApi.ModelStatus.Infeasible or HighsApi.ModelStatus.UnboundedOrInfeasible => SearchEnd.Infeasible,
            HighsApi.ModelStatus.TimeLimit => SearchEnd.TimeLimit,
            HighsApi.ModelStatus.SolutionLimit => SearchEnd.NodeLimit,
            _ => SearchEnd.Finished,
        };
        HighsApi.GetInfo(Handle, "primal_solution_status", out int found);
        if (found != HighsApi.FeasibleSolution)
        {
            return new SearchRound(end, null, double.NegativeInfinity);
        }

        var values = new double[_sentColumns];
        HighsApi.GetSolution(Handle, values, 0, 0, null);
        HighsApi.GetInfo(
            Handle, isInteger.Contains(1) ? "mip_dual_bound" : "objective_function_value", out double bound);
        return new SearchRound(end, values, bound);
    }

    public void ForgetStart() => Check(HighsApi.ClearSolver(Handle));

    public void Set(string option, int value) => Check(HighsApi.SetOption(Handle, option, value));

    public void Set(string option, double value) => Check(HighsApi.SetOption(Handle, option, value));

    public void Dispose()
    {
        if (_handle != 0)
        {
            HighsApi.Destroy(_handle);
        }

        (_handle, _sentColumns) = (0, 0);
        _sentRows.Clear();
        GC.SuppressFinalize(this);
    }

    private HighsApi.ModelStatus Run()
    {
        using var silence = new NativeOutput();
        return HighsApi.Run(Handle) == HighsApi.Error ? default : HighsApi.GetModelStatus(Handle);
    }

    private nint Open()
    {
        _handle = HighsApi.Create();
        Check(HighsApi.SetOption(_handle, "output_flag", false));
        Set("threads", 1);
        Set("primal_feasibility_tolerance", 1e-9);
        Set("dual_feasibility_tolerance", 1e-9);
        Set("small_matrix_value", 1e-12);
        return _handle;
    }

    private void Send()
    {
        SendColumns();
        SendChangedRows();
        SendNewRows();
    }

    private void SendColumns()
    {
        var columns = model.Columns;
        var (lower, upper, costs) =
            (new double[columns.Length], new double[columns.Length], new double[columns.Length]);
        for (var j = 0; j < columns.Length; j++)
        {
            (lower[j], upper[j], costs[j], _) = columns[j];
        }

        if (columns.Length > _sentColumns)
        {
            var added = columns.Length - _sentColumns;
            Check(HighsApi.AddVariables(Handle, added, lower[_sentColumns..], upper[_sentColumns..]));
            _sentColumns = columns.Length;
        }

        Check(HighsApi.SetColumnBounds(Handle, 0, columns.Length - 1, lower, upper));
        Check(HighsApi.SetCosts(Handle, 0, columns.Length - 1, costs));
    }

    private void SendChangedRows()
    {
        var changed = new List<int>();
        for (var i = 0; i < _sentRows.Count; i++)
        {
            var bounds = (model.Rows[i].Lower, model.Rows[i].Upper);
            if (bounds != _sentRows[i])
            {
                _sentRows[i] = bounds;
                changed.Add(i);
            }
        }

        if (changed.Count > 0)
        {
            double[] lower = [.. changed.Select(i => _sentRows[i].Lower)];
            double[] upper = [.. changed.Select(i => _sentRows[i].Upper)];
            Check(HighsApi.SetRowBounds(Handle, changed.Count, [.. changed], lower, upper));
        }
    }

    private void SendNewRows()
    {
        var rows = model.Rows[_sentRows.Count..].ToArray();
        if (rows.Length == 0)
        {
            return;
        }

        var (starts, variables, coefficients) = (new List<int>(), new List<int>(), new List<double>());
        foreach (var row in rows)
        {
            _sentRows.Add((row.Lower, row.Upper));
            starts.Add(variables.Count);
            variables.AddRange(row.Variables);
            coefficients.AddRange(row.Coefficients);
        }

        double[] lower = [.. rows.Select(row => row.Lower)];
        double[] upper = [.. rows.Select(row => row.Upper)];
        Check(HighsApi.AddRows(
            Handle, rows.Length, lower, upper, variables.Count, [.. starts], [.. variables], [.. coefficients]));
    }

    private static void Check(int status)
    {
        if (status == HighsApi.Error)
        {
            throw new SolveException("the solver refused the model. Look for costs or limits of 1e15 or more.");
        }
    }
}
