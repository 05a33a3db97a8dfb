using BidLab.Markets.Solvers;
using BidLab.Markets.Spot;

namespace BidLab.Markets.Reserve;

/// <summary>Names what keeps the reserve market from clearing.</summary>
internal static class ReserveFaults
{
    public static SolveException Explain(ReserveCase study, ReserveDesign design)
    {
        using var energyOnly = new SpotModel(study.Case, study.Network);
        if (energyOnly.TryClear() is null)
        {
            var shortage = Shortage.Explain(study.Case, study.Network, marketSheds: false);
            return new SolveException($"{shortage.Message} (The reserve market sheds no load in its base case.)");
        }

        if (design.Requirement is { } share)
        {
            return new SolveException(
                $"the units cannot hold {share:0.##%} of load as reserve each way. "
                + "Lower market.requirement, or raise their limits.");
        }

        var periods = Enumerable.Range(0, study.Case.Periods);
        var unmet =
            from t in periods
            from scenario in study.Scenarios
            where !CanMeet(study, scenario, t)
            select $"scenario {scenario.Name} in period {t + 1}";
        var culprit = unmet.FirstOrDefault() ?? "all scenarios within their ramp limits";
        return new SolveException(
            $"no reserve lets the units back down far enough for {culprit}. "
            + "Raise their reserve or ramp limits, or set market.spill to true.");
    }

    private static bool CanMeet(ReserveCase study, Scenario scenario, int period)
    {
        using var model = new Model();
        var bought = new Procurement(model, study, period, study.Costs);
        _ = new RecourseVariables(
            model, study, scenario, period, (bought.Output, bought.Up, bought.Down), study.Costs, maySpill: false);
        return model.SolveToAnyOptimum() is not null;
    }
}
