using BidLab.Markets.Cases;
using BidLab.Markets.Constraints;
using BidLab.Markets.Grid;
using BidLab.Markets.Solvers;
using BidLab.Markets.Solvers.Native;

namespace BidLab.Benchmarks;

/// <summary>
/// A library solver at its best: one model with shift factors, reused from its last solution, with line limits added
/// only as they are reached, and no check of the answer.
/// </summary>
internal sealed class SolverBaseline : IDisposable
{
    private readonly Model _model = new();
    private readonly Case _case;
    private readonly SupplyCurve[] _offers;
    private readonly DispatchPeriod _period;
    private readonly Highs? _highs;
    private OrTools? _glop;

    public SolverBaseline(Case system, DcNetwork network, SupplyCurve[] offers, bool useGlop)
    {
        (_case, _offers) = (system, offers);
        _period = new DispatchPeriod(_model, system, network, offers);
        _period.Set(system, 0, offers);
        _highs = useGlop ? null : new Highs(_model);
        if (_highs is not null && _model.IsQuadratic)
        {
            _highs.Solve();
            PassHessian(_highs);
        }
    }

    /// <summary>Returns the prices.</summary>
    public double[] Clear()
    {
        foreach (var (g, unit) in _case.Generators.Index())
        {
            _period.SetUnit(g, _offers[g], unit.LowerMw(0), unit.UpperMw(0));
        }

        while (true)
        {
            var attempt = _highs?.Solve() ?? (_glop ??= new OrTools(_model, keepIntegers: false)).Solve();
            if (attempt.Solution is not { } solution)
            {
                return [];
            }

            if (!_model.AddReached(solution.Values))
            {
                return _period.Network.Prices(solution);
            }

            _glop?.Dispose();
            _glop = null;
        }
    }

    public void Dispose()
    {
        _glop?.Dispose();
        _highs?.Dispose();
        _model.Dispose();
    }

    private void PassHessian(Highs highs)
    {
        var slopes = _model.Columns.ToArray().Select(column => column.Quadratic).ToArray();
        int[] diagonal = [.. Enumerable.Range(0, slopes.Length)];
        highs.Set("qp_iteration_limit", 20_000);
        var status = HighsApi.SetHessian(
            highs.Handle, slopes.Length, slopes.Length, HighsApi.TriangularHessian, diagonal, diagonal, slopes);
        if (status < 0)
        {
            throw new InvalidOperationException("HiGHS refused the Hessian.");
        }
    }
}
