using System.Globalization;
using BidLab.Markets;
using BidLab.Markets.Cases;
using BidLab.Markets.Feeder;
using BidLab.Markets.Files;
using BidLab.Markets.Grid;

namespace BidLab.Training.Experiments;

/// <summary>A first experiment in the feeder market. A case that has no sites is given one to edit.</summary>
internal static class FeederStarter
{
    private const string Tariff = """
        [0.10, 0.10, 0.10, 0.10, 0.10, 0.10, 0.10, 0.18, 0.18, 0.18, 0.18, 0.18,
                     0.18, 0.18, 0.18, 0.18, 0.18, 0.30, 0.30, 0.30, 0.30, 0.18, 0.18, 0.10]
        """;

    private const string Sun = "[0, 0, 0, 0, 0, 0, 0.1, 0.2, 0.4, 0.6, 0.7, 0.8, 0.8, 0.7, 0.6, 0.4, 0.2, 0.1, "
        + "0, 0, 0, 0, 0, 0]";

    private const string Network = """
        # Or 'base: FILE' for a radial MATPOWER or YAML case. Impedances are per unit on 100 MVA.
          reference_bus: substation
          lines:
            - {from: substation, to: town, r: 0.8, x: 0.6, limit_mw: 2}
            - {from: town, to: farm, r: 2.5, x: 1.5, limit_mw: 0.5}
          loads:
            - {bus: town, mw: 0.8, mvar: 0.25}
            - {bus: farm, mw: 0.2, mvar: 0.05}
        """;

    /// <summary>On a small network that is written out.</summary>
    public static string Text() => Experiment(WithSite(Network, "farm", 200, isDay: true));

    /// <param name="system">The case.</param>
    /// <param name="name">Its built-in name, or its path from the experiment's folder.</param>
    public static string Text(Case system, string name)
    {
        // This refuses a meshed network.
        _ = new RadialPowerFlow(system);
        if (system.Section<FeederSettings>() is { Sites.Count: > 0 })
        {
            return Experiment($"case: {Quoted(name)}");
        }

        var load = system.Loads.Where(one => one.FixedMw(0) > 0).MaxBy(one => one.FixedMw(0))
            ?? throw new InputException(system.Place, "the case has no load for parties to supply. Add one.");
        var isDay = system is { Periods: 1 or 24, PeriodHours: 1 };
        var loadKw = Math.Ceiling(1000 * load.FixedMw(0));
        return Experiment(WithSite($"base: {Quoted(name)}", system.Buses[load.Bus].Name, loadKw, isDay));
    }

    private static string Quoted(string text) => YamlWriter.OneLine(new ScalarNode(default, text));

    private static string WithSite(string network, string bus, double kw, bool isDay) => string.Create(
        CultureInfo.InvariantCulture,
        $$"""
        case:
          {{network}}
          {{(isDay ? "periods: 24" : "# Give the tariff and the sun a value for each period.")}}

          # These figures are examples. Power is in kW, and prices are per kWh.
          # A series is a number, a list, or a column such as {file: day.csv, column: tariff}.
          feeder:
            parties:                    # the first runs the network
              - {name: Network, offer_range: [0.95, 1.15]}
              - {name: Co-op, offer_range: [0.90, 1.10]}
            tariff: {{(isDay ? Tariff : "0.18")}}
            upstream_price: 0.08
            feed_in_price: 0.05
            max_voltage_pu: 1.1
            profiles:
              sun: {{(isDay ? Sun : "0.3")}}
            sites:
              - owner: Co-op
                bus: {{Quoted(bus)}}
                plant_kw: {{2 * kw}}
                profile: sun
                storage: {power_kw: {{kw / 4}}, capacity_kwh: {{kw}}, end_kwh: {{kw / 4}}, cost: 0.02}

          # To train on days that differ, and judge on others:
          # uncertainty:
          #   errors:
          #     - technology: sun
          #       error: {deviation: 0.2}
          #     - error: {deviation: 0.05}
        """);

    private static string Experiment(string system) => $$$"""
        # Run this with 'bidlab run FILE'. Paths are relative to this file.
        title: Tariff designs on a feeder

        {{{system}}}

        market: {type: feeder}
        agents: {algorithm: wolf-phc}
        seeds: 3

        # Each variant overrides any key above. The third protocol is price-war.
        variants:
          fixed: {settlement: {rule: fixed}, agents: {algorithm: truthful}}
          time-of-use: {settlement: {rule: time-of-use}}
          concession: {settlement: {rule: bargaining, protocol: concession}}
          nash: {settlement: {rule: bargaining, protocol: nash}, agents: {algorithm: truthful}}

        """;
}
