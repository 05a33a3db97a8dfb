using BidLab.Markets.Constraints;
using BidLab.Markets.Metrics;

namespace BidLab.Markets.Feeder;

/// <summary>
/// Clears a feeder once: plants run as they come, storage stands idle, and support is called at true cost.
/// </summary>
internal static class FeederClearing
{
    private const double ProbeKw = 0.01;

    public static ClearingResult Clear(FeederSystem feeder)
    {
        var terms = new FeederTerms(Tariff: 0) { InterruptionPrice = feeder.Settings.Interruptible?.Cost };
        var cleared = new FeederPeriod(feeder, terms);
        var probe = new NetworkSupport(feeder);
        var idle = new FeederPlan(feeder);
        var (cost, networks) = (0.0, new List<NetworkOutcome>());
        var periods = new List<PeriodResult>();
        for (var period = 0; period < feeder.Case.Periods; period++)
        {
            var canInterrupt = cleared.Interruptions < feeder.LongestInterruption;
            cleared.Clear(period, idle[period], cleared.Interruptions);
            periods.Add(Describe(cleared, Prices(cleared, probe, canInterrupt ? terms.InterruptionPrice : null)));
            cost += cleared.ProductionCost;
            networks.Add(cleared.Network);
        }

        var (highest, loading) = (networks.Max(one => one.HighestVoltagePu), networks.Max(one => one.LineLoading));
        return new ClearingResult(cost, periods)
        {
            Figures =
            [
                new("losses_kwh", networks.Sum(one => one.LossKw * feeder.Case.PeriodHours)),
                new("min_voltage_pu", networks.Min(one => one.LowestVoltagePu)),
                new("max_voltage_pu", highest),
                .. new[] { loading }.OfType<double>().Select(share => KeyValuePair.Create("max_line_loading", share)),
            ],
            Notices = [.. NetworkCautions.Of(feeder.Settings, highest, loading)],
        };
    }

    // What the last MWh delivered at each bus costs the operator, with the losses and the support that it causes.
    private static double[] Prices(FeederPeriod cleared, NetworkSupport probe, double? interruptionPrice)
    {
        var feeder = cleared.Feeder;
        double CostPerHour(NetworkOutcome network) =>
            (network.ImportKw * feeder.UpstreamPrice[cleared.Period])
            + (network.TurbineKw * (feeder.Settings.Turbine?.Cost ?? 0))
            + (network.InterruptedKw * (interruptionPrice ?? 0))
            + (network.ShedKw * feeder.OutagePrice);

        var (prices, ceiling) = (new double[feeder.Case.Buses.Count], PriceCeiling.Of(feeder.Case));
        for (var bus = 0; bus < prices.Length; bus++)
        {
            double[] injectedKw = [.. cleared.InjectedKw];
            injectedKw[bus] += ProbeKw;
            var eased = probe.Balance(cleared.Period, injectedKw, interruptionPrice);
            var saved = CostPerHour(cleared.Network) - CostPerHour(eased);
            prices[bus] = probe.Flow.Reaches(bus) ? Math.Min(1000 * saved / ProbeKw, ceiling) : double.NaN;
        }

        return prices;
    }

    private static PeriodResult Describe(FeederPeriod cleared, double[] prices)
    {
        var (system, network, support) = (cleared.Feeder.Case, cleared.Network, cleared.Support);
        var sites =
            from market in cleared.Markets
            from trader in market.Traders.Skip(1)
            select ($"{trader.Party.Name} at {market.Bus.Name}", trader.InjectedKw);
        return new PeriodResult(
            prices,
            [.. system.Generators.Select(unit => unit.InService ? network.ImportKw / 1000 : 0)],
            [.. system.Loads.Select(load => load.FixedMw(cleared.Period) * support.ServedShare(load.Bus))],
            [.. support.Flow.FlowsKw().Select(kw => kw / 1000)])
        {
            ShedMw = network.ShedKw / 1000,
            Extras =
            [
                Extra.ByBus("voltage_pu", system, support.Flow.VoltagePu),
                Extra.Of(
                    "feeder_kw",
                    [
                        ("import", network.ImportKw), ("losses", network.LossKw), ("turbine", network.TurbineKw),
                        ("interrupted", network.InterruptedKw), ("refused", network.RefusedKw), .. sites,
                    ]),
            ],
        };
    }
}
