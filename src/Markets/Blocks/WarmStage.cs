using BidLab.Markets.Solvers;
using BidLab.Markets.Solvers.Warm;

namespace BidLab.Markets.Blocks;

/// <summary>
/// The model of either stage on warm solvers: one decides its whole numbers, and another prices with them fixed.
/// </summary>
internal sealed class WarmStage(WarmSearch? search, WarmSolver solver)
{
    public WarmSolver Solver => solver;

    public long Regime => Regimes.Join(search?.Regime ?? 0, solver.Regime);

    public static WarmStage? For(Model model, IEnumerable<Variable> switches, IEnumerable<Variable> slivers) =>
        WarmSearch.For(model, switches) is { } search
        && search.TryDecide()
        && WarmSolver.For(model, choosesPrices: true, slivers: slivers) is { } solver
            ? new WarmStage(search.HasChoices ? search : null, solver)
            : null;

    public Solution? TrySolve() => search is null || search.TryDecide() ? solver.TrySolve() : null;

    public void Forget()
    {
        search?.Forget();
        solver.Forget();
    }
}
