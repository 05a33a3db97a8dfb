using BidLab.Markets.Cases;
using BidLab.Markets.Clearing.Spot;
using BidLab.Markets.Constraints;
using BidLab.Markets.Grid;
using BidLab.Markets.Settlement.Spot;

namespace BidLab.Markets.Spot;

/// <summary>
/// Averages over the load that a case serves at true costs, each period on its own and without storage, for setting
/// tariffs.
/// </summary>
internal static class TruthfulLoad
{
    public static double MeanPrice(Case system) =>
        Average(system, new NodalRule(), outcome => outcome.LoadWeightedPrice) ?? 0;

    /// <summary>Null if no load is served.</summary>
    public static double? Average(Case system, SpotRule rule, Func<SpotOutcome, double> value)
    {
        system = system with { Stores = [] };
        var kernel = new SpotKernel(system, new DcNetwork(system), [.. system.Generators.Select(unit => unit.Cost)]);
        var (sum, totalMw) = (0.0, 0.0);
        for (var period = 0; period < system.Periods; period++)
        {
            var outcome = kernel.Clear(period, new Demand(1, rule.TariffAt(system.HourOfDay(period))));
            sum += outcome.TotalMw * value(outcome);
            totalMw += outcome.TotalMw;
        }

        return totalMw > 1e-9 ? sum / totalMw : null;
    }
}
