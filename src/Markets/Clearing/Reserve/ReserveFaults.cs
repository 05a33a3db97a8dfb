using BidLab.Markets.Clearing.Constraints;
using BidLab.Markets.Clearing.Spot;
using BidLab.Markets.Solvers;

namespace BidLab.Markets.Clearing.Reserve;

/// <summary>Names what keeps the reserve market from clearing.</summary>
internal static class ReserveFaults
{
    public static SolveException Explain(ReserveCase study, ReserveDesign design)
    {
        using var energyOnly = new SpotModel(study.Case, study.Network);
        if (energyOnly.TryClear() is null)
        {
            return new SolveException(
                Shortage.Explain(study.Case, study.Network).Message + " (The reserve market sheds no load in its base case.)");
        }

        if (design.Requirement is { } share)
        {
            return new SolveException(
                $"the units cannot hold {share:0.##%} of load as reserve each way. Lower market.requirement, or raise their limits.");
        }

        var periods = Enumerable.Range(0, study.Case.Periods);
        var culprit = periods.SelectMany(t => study.Scenarios.Where(s => !CanMeet(study, s, t)).Select(s => $"scenario {s.Name} in period {t + 1}"));
        return new SolveException(
            $"no reserve lets the units back down far enough for {culprit.FirstOrDefault() ?? "all scenarios within their ramp limits"}. "
            + "Raise their reserve or ramp limits, or set market.spill to true.");
    }

    private static bool CanMeet(ReserveCase study, Scenario scenario, int period)
    {
        using var model = new Model();
        var bought = new Procurement(model, study, period, study.Costs);
        _ = new RecourseVariables(model, study, scenario, period, (bought.Output, bought.Up, bought.Down), study.Costs, maySpill: false);
        return model.SolveToAnyOptimum() is not null;
    }
}
