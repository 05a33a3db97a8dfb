using BidLab.Environments.Results;
using BidLab.Markets.Clearing;
using BidLab.Markets.Clearing.Rolling;
using BidLab.Markets.Grid;
using BidLab.Markets.Settlement.Rolling;

namespace BidLab.Environments.Rolling;

/// <summary>What <c>clear</c> prints: the real-time dispatch, with the day-ahead one and the prices' parts.</summary>
internal static class RollingClearing
{
    public static ClearingResult Describe(RollingSettlement settled, Islands islands)
    {
        var outcome = settled.Outcome;
        var (parts, dayAheadParts) = (outcome.RealTimeParts(islands), outcome.DayAheadParts(islands));
        var periods = outcome.Dispatched.Select((schedule, t) => schedule.Cleared with
        {
            Extras = Extras(outcome, t, parts[t], dayAheadParts[t]),
        });
        return new ClearingResult(outcome.Cost(outcome.Dispatched), [.. periods])
        {
            Figures =
            [
                new(RollingMetrics.DayAheadCost.Key, outcome.Cost(outcome.DayAhead)),
                new(RollingMetrics.PriceDeviation.Key, settled.PriceDeviation ?? double.NaN),
                new(RollingMetrics.LostOpportunityCost.Key, settled.LostOpportunityCosts.Sum()),
                new(Metric.ShedEnergy.Key, outcome.ShedMwh),
                new(RollingMetrics.Spilled.Key, outcome.SpilledMwh),
            ],
            Notices =
            [
                .. RollingMetrics.Imbalances(outcome.ShedMwh, outcome.SpilledMwh),
                .. LowestPrice(outcome, parts),
            ],
        };
    }

    private static IReadOnlyList<(string, IReadOnlyList<KeyValuePair<string, double>>)> Extras(
        RollingOutcome outcome, int interval, PriceParts[] parts, PriceParts[] dayAheadParts)
    {
        var (system, realTime, dayAhead) = (outcome.Actual, outcome.In(interval, interval), outcome.DayAhead[interval]);
        KeyValuePair<string, double>[] ByBus(Func<int, double> value) =>
            [.. system.Buses.Select((bus, b) => KeyValuePair.Create(bus.Name, value(b)))];
        KeyValuePair<string, double>[] ByUnit(Func<int, double> value) =>
            [.. system.Generators.Select((unit, g) => KeyValuePair.Create(unit.Name, value(g)))];
        (string, IReadOnlyList<KeyValuePair<string, double>>)[] Split(string prefix, Schedule of, PriceParts[] split) =>
        [
            (prefix + "energy_part", ByBus(bus => split[bus].Energy)),
            (prefix + "congestion_part", ByBus(bus => split[bus].Congestion)),
            (prefix + "ramp_part", ByBus(bus => split[bus].Ramp)),
            (prefix + "ramp_up_multiplier", ByUnit(of.UpMultiplier)),
            (prefix + "ramp_down_multiplier", ByUnit(of.DownMultiplier)),
        ];

        return
        [
            .. Split("", realTime, parts),
            ("temporal_price", ByUnit(g => realTime.TemporalPrice(g, system.Generators[g].Bus))),
            ("day_ahead_prices", ByBus(bus => dayAhead.Cleared.Prices[bus])),
            ("day_ahead_dispatch", ByUnit(g => dayAhead.Cleared.DispatchMw[g])),
            .. Split("day_ahead_", dayAhead, dayAheadParts),
        ];
    }

    private static IEnumerable<string> LowestPrice(RollingOutcome outcome, PriceParts[][] parts)
    {
        var (price, interval, bus) = outcome.Dispatched
            .SelectMany((schedule, t) => schedule.Cleared.Prices.Select((price, b) => (Math.Round(price, 6), t, b)))
            .Min();
        if (price < 0)
        {
            var (energy, congestion, ramp) = parts[interval][bus];
            static string Text(double value) => $"{Math.Round(value, 3) + 0.0}";
            yield return $"The lowest price is {Text(price)}, in period {interval + 1} at bus "
                + $"{outcome.Actual.Buses[bus].Name}: energy {Text(energy)}, congestion {Text(congestion)}, "
                + $"ramp {Text(ramp)}.";
        }
    }
}
