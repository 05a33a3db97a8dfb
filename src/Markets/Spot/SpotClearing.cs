using BidLab.Markets.Cases;
using BidLab.Markets.Clearing.Spot;
using BidLab.Markets.Constraints;
using BidLab.Markets.Ledgers;
using BidLab.Markets.Metrics;
using BidLab.Markets.Settlement.Spot;

namespace BidLab.Markets.Spot;

/// <summary>Clears a whole case once, at true costs.</summary>
internal static class SpotClearing
{
    public static ClearingResult Clear(Case system) => new EconomicDispatch(system).ClearUnits();

    /// <summary>Clears with any tariff that a rule announces, and settles under that rule.</summary>
    public static Ledger Settle(Case system, SpotRule rule)
    {
        var tariffs = Enumerable.Range(0, system.Periods).Select(t => rule.TariffAt(system.HourOfDay(t)));
        Demand[] demand = [.. tariffs.Select(tariff => new Demand(1, tariff))];
        var periods = new EconomicDispatch(system).ClearUnits(demand).Periods;
        var outcome = new SpotOutcome(system, [.. system.Units.Select(unit => unit.Cost)]);
        var (payments, ledger) = (new SpotPayments(outcome), new Ledger());
        foreach (var _ in payments.FixedCosts.StepThrough(rule, first: 0, periods, demand))
        {
            payments.Settle(rule, outcome);
            payments.Post(ledger, system, outcome);
        }

        return ledger;
    }

    /// <summary>The true cost of one period's dispatch, with every unit in service on.</summary>
    public static double ProductionCost(Case system, double[] dispatchMw) =>
        system.PeriodHours * system.Units.Select((unit, g) => unit.HourlyCost(dispatchMw[g])).Sum();
}
