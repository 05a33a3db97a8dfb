using BidLab.Markets.Solvers;
using BidLab.Markets.Solvers.Warm;

namespace BidLab.Markets.Reserve;

/// <summary>
/// One period's scenarios once the purchases are fixed. They are then independent, so one model solves them all.
/// </summary>
internal sealed class RealTimeModel : IDisposable
{
    private readonly Model _model = new();
    private readonly int _period;
    private readonly (Variable[] Output, Variable[] Up, Variable[] Down) _held;
    private readonly RecourseVariables[] _scenarios;
    private WarmSolver? _solver;

    public RealTimeModel(
        ReserveCase study,
        int period,
        (double[] Output, double[] Up, double[] Down) mw,
        IReadOnlyList<ReserveOffer> offers)
    {
        Variable[] Fix(double[] values) => Array.ConvertAll(values, value => _model.AddVariable(value, value));
        (_period, _held) = (period, (Fix(mw.Output), Fix(mw.Up), Fix(mw.Down)));
        _scenarios =
        [
            .. study.Scenarios.Select(
                scenario => new RecourseVariables(_model, study, scenario, period, _held, offers, maySpill: true)),
        ];
    }

    public long Regime => _solver?.Regime ?? 0;

    public Recourse[] Clear()
    {
        var solution = _model.SolveToAnyOptimum() ?? throw new SolveException(
            $"period {_period + 1}: a scenario cannot be met even by shedding and spilling. Check its line limits, and "
            + "any fixed injection that an outage cuts off.");
        return Array.ConvertAll(_scenarios, scenario => scenario.Read(solution));
    }

    public bool TryWarmUp()
    {
        _solver = WarmSolver.For(_model, choosesPrices: false, RecourseVariables.Totals(_scenarios, _held.Up.Length));
        return _solver is not null;
    }

    /// <summary>Adds the profits of redispatch after other purchases. False if it cannot tell them.</summary>
    public bool TryAddProfits(
        Procurement bought, Solution ahead, IReadOnlyList<ReserveOffer> offers, Span<double> profits)
    {
        for (var g = 0; g < profits.Length; g++)
        {
            Hold(_held.Output[g], ahead[bought.Output[g]]);
            Hold(_held.Up[g], ahead[bought.Up[g]]);
            Hold(_held.Down[g], ahead[bought.Down[g]]);
        }

        foreach (var scenario in _scenarios)
        {
            scenario.SetOffers(offers);
        }

        if (_solver?.TrySolve() is not { } solution)
        {
            return false;
        }

        foreach (var scenario in _scenarios)
        {
            scenario.AddRedispatchProfits(solution, offers, profits);
        }

        return true;
    }

    public void Forget() => _solver?.Forget();

    public void Dispose() => _model.Dispose();

    private void Hold(Variable variable, double value) => _model.SetBounds(variable, value, value);
}
