using BidLab.Markets.Cases;
using BidLab.Markets.Clearing.Constraints;
using BidLab.Markets.Files;
using BidLab.Markets.Grid;
using BidLab.Markets.Settlement;

namespace BidLab.Markets.Clearing.Commitment;

/// <summary>
/// Commits a whole case at true costs, prices it with the commitment fixed, and finds the make-whole payments.
/// </summary>
internal static class CommitmentClearing
{
    public static ClearingResult Clear(Case system, CommitmentOptions options)
    {
        var network = new DcNetwork(system);
        SupplyCurve[] costs = [.. system.Generators.Select(unit => unit.Cost)];
        var plan = CommitmentModel.Solve(system, network, costs, options);
        var periods = new CommittedDispatch(system, network, costs, plan, options).Clear();
        double[] unitCosts = [.. costs.Select((curve, g) => plan.Cost(system, g, curve, periods))];
        var makeWhole = system.Generators
            .Select((unit, g) => unit.IsLoad || unit.Store is not null
                ? 0
                : MakeWhole.Payment(unitCosts[g], Revenue(system, g, periods)))
            .ToArray();

        KeyValuePair<string, double>[] ByUnit(Func<int, double> value) =>
            [.. system.Generators.Select((unit, g) => KeyValuePair.Create(unit.Name, value(g)))];

        PeriodResult Describe(PeriodResult period, int t) => CommittedDispatch.WithFlows(system, network, period) with
        {
            Extras =
            [
                ("on", ByUnit(g => plan.IsOn[g][t] ? 1 : 0)),
                ("make_whole", ByUnit(g => t == periods.Length - 1 ? makeWhole[g] : 0)),
            ],
        };

        return new ClearingResult(unitCosts.Sum(), [.. periods.Select(Describe)])
        {
            Figures =
            [
                new("mip_gap", plan.Search.Gap),
                new("hit_time_limit", plan.Search.HitTimeLimit ? 1 : 0),
                new("starts", plan.Starts(system)),
                new("make_whole", makeWhole.Sum()),
            ],
            Notices = [.. Notices(system, options), .. plan.Notices],
        };
    }

    /// <summary>Names the units whose ramps are too narrow for them ever to start or stop.</summary>
    public static IEnumerable<string> Notices(Case system, CommitmentOptions options)
    {
        double RampMw(Generator unit) => Math.Min(unit.RampUpMwPerHour, unit.RampDownMwPerHour) * system.PeriodHours;
        var stuck = system.Generators
            .Where(unit => CommitmentConstraints.AreNeeded(unit) && !options.JumpToMinimum)
            .Where(unit => unit.MinMw > RampMw(unit) + 1e-9)
            .ToList();
        if (stuck.Count > 0)
        {
            var others = stuck.Count > 1 ? $" and {stuck.Count - 1} more" : "";
            yield return new Problem(
                stuck[0].Place,
                $"{stuck[0].Name}{others} cannot both start and stop, as min_mw is above one period's ramp. To allow "
                + "it, set market.jump_to_minimum to true.").ToString();
        }
    }

    /// <summary>What a unit's output earns at its nodal prices.</summary>
    private static double Revenue(Case system, int unit, PeriodResult[] periods) =>
        periods.Sum(period => period.DispatchMw[unit] * period.Prices[system.Generators[unit].Bus])
        * system.PeriodHours;
}
