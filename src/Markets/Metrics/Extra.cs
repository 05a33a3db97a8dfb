using BidLab.Markets.Cases;

namespace BidLab.Markets.Metrics;

/// <summary>Values of a cleared period that only one market has.</summary>
/// <param name="Name">In snake case, such as <c>reserve_up_mw</c>.</param>
/// <param name="Values">By the name of a unit, a bus or the like.</param>
public sealed record Extra(string Name, IReadOnlyList<KeyValuePair<string, double>> Values)
{
    internal static Extra Of(string name, IEnumerable<(string Key, double Value)> values) =>
        new(name, [.. values.Select(pair => KeyValuePair.Create(pair.Key, pair.Value))]);

    internal static Extra ByUnit(string name, Case system, Func<int, double> value) =>
        Of(name, system.Generators.Select((unit, g) => (unit.Name, value(g))));

    internal static Extra ByLoad(string name, Case system, Func<int, double> value) =>
        Of(name, system.Loads.Select((load, d) => (load.Name, value(d))));

    internal static Extra ByBus(string name, Case system, Func<int, double> value) =>
        Of(name, system.Buses.Select((bus, b) => (bus.Name, value(b))));
}
