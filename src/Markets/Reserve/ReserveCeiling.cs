using BidLab.Markets.Metrics;
using BidLab.Markets.Solvers;

namespace BidLab.Markets.Reserve;

/// <summary>
/// Keeps eq. 13's bus prices from passing the shedding price merely because a scenario sheds all of a bus's load. One
/// more MWh there would be shed too, so each scenario adds at most its probability times the shedding price.
/// </summary>
internal static class ReserveCeiling
{
    /// <summary>
    /// Cuts prices in place, and returns what that saves the operator per hour. A price stays above the shedding price
    /// as far as the base case, which sheds nothing, calls for.
    /// </summary>
    public static double Apply(
        ReserveCase study, PeriodResult energy, IReadOnlyList<RecourseVariables> scenarios, Solution solution)
    {
        var prices = energy.Prices;
        if (prices.Max() <= study.SheddingPrice)
        {
            return 0;
        }

        var cuts = new double[prices.Length];
        foreach (var (scenario, variables) in study.Scenarios.Zip(scenarios))
        {
            foreach (var (bus, price) in variables.Network.Prices(solution).Index())
            {
                cuts[bus] += Math.Max(0, price - (scenario.Probability * study.SheddingPrice));
            }
        }

        for (var bus = 0; bus < prices.Length; bus++)
        {
            cuts[bus] = Math.Clamp(prices[bus] - study.SheddingPrice, 0, cuts[bus]);
            prices[bus] -= cuts[bus];
        }

        return study.Case.Generators.Zip(energy.DispatchMw, (unit, mw) => cuts[unit.Bus] * mw).Sum();
    }
}
