using BidLab.Markets.Cases;
using BidLab.Markets.Files;
using BidLab.Markets.Forecasts;
using BidLab.Markets.Grid;

namespace BidLab.Markets.Reserve;

/// <summary>One way in which a period may depart from the base case.</summary>
/// <param name="Name">For tables and messages.</param>
/// <param name="Probability">Its chance in each period.</param>
/// <param name="Network">The network with its outages and limits, and so its own shift factors.</param>
/// <param name="FluctuationMw">The change in load, by period and then by load.</param>
internal sealed record Scenario(string Name, double Probability, DcNetwork Network, double[][] FluctuationMw);

/// <summary>Builds the listed scenarios and draws the others.</summary>
internal sealed class ScenarioReader(Case system, DcNetwork network, ReserveSettings settings, Inputs inputs)
{
    // Each holds a variable for every unit and load in every period.
    private const long MostRecourseVariables = 5_000_000;

    private readonly Dictionary<string, DcNetwork> _networks = [];

    public static IReadOnlyList<Scenario> Read(Case system, DcNetwork network, ReserveSettings settings, Inputs inputs)
    {
        var stated = UncertaintySettings.Of(system);
        settings = settings with
        {
            Scenarios = [.. stated.Scenarios, .. settings.Scenarios],
            Drawn = settings.Drawn ?? (stated.Errors.Count > 0 ? new DrawnScenarios() : null),
            Place = settings.Place == default ? stated.Place : settings.Place,
        };
        var count = settings.Scenarios.Count + (settings.Drawn?.Count ?? 0);
        if ((long)count * system.Periods * ((3 * system.Generators.Count) + system.Loads.Count) > MostRecourseVariables)
        {
            throw new InputException(
                settings.Place,
                $"{count} scenarios over {system.Periods} periods need over {MostRecourseVariables} variables. "
                + "Use fewer.");
        }

        var (reader, problems) = (new ScenarioReader(system, network, settings, inputs), new Problems());
        var listed = problems.Each(
            settings.Scenarios.Index(), scenario => reader.Listed(scenario.Item, scenario.Index + 1));
        var taken = settings.Scenarios.Sum(scenario => scenario.Probability);
        var total = taken + (settings.Drawn?.Probability ?? 0);
        if (total > 1 + 1e-9 || (settings.Drawn is { Probability: null } && taken > 1 - 1e-9))
        {
            problems.Add(
                settings.Place,
                $"the scenarios' probabilities sum to {total:0.######}, which leaves too little of 1. Lower them.");
        }

        problems.ThrowIfAny();
        return [.. listed, .. settings.Drawn is { } drawn ? reader.Drawn(drawn, drawn.Probability ?? (1 - taken)) : []];
    }

    private Scenario Listed(ScenarioSettings scenario, int number)
    {
        var name = scenario.Name ?? $"{number}";
        var contrary = scenario.Contrary ? ContraryLoad() : -1;
        var extraMw = scenario.LoadChangesMw.ToDictionary(
            change => FindLoad(change.Key, scenario.Place), change => change.Value);
        double ShareOf(int d) => (d == contrary ? -1 : 1) * scenario.LoadChange;
        var changes = Fluctuations((d, t) => (ShareOf(d) * system.Loads[d].FixedMw(t)) + extraMw.GetValueOrDefault(d));
        return new Scenario(name, scenario.Probability, NetworkOf(scenario, name), changes);
    }

    private IEnumerable<Scenario> Drawn(DrawnScenarios drawn, double probability)
    {
        ForecastSettings[] own = drawn.StatesError || UncertaintySettings.Of(system).Errors.Count == 0
            ? [new() { Error = drawn, Place = drawn.Place }]
            : [];
        var (sources, rng) = (Uncertainty.Resolve(system, own, inputs).Sources, new Rng(drawn.Seed));
        var peaksMw = system.Loads.Select(load => Enumerable.Range(0, system.Periods).Max(load.FixedMw)).ToList();
        var errors = new double[system.Periods];
        for (var path = 1; path <= drawn.Count; path++)
        {
            var changes = Fluctuations((_, _) => 0);
            foreach (var (_, loads, model) in sources)
            {
                model.Draw(rng, errors);
                foreach (var (d, t) in loads.SelectMany(d => errors.Select((_, t) => (d, t))))
                {
                    changes[t][d] = system.Loads[d].FixedMw(t) is > 0 and var mw
                        ? Math.Max(0, model.Actual(mw, errors[t], peaksMw[d])) - mw
                        : 0;
                }
            }

            yield return new Scenario($"drawn {path}", probability / drawn.Count, network, changes);
        }
    }

    private double[][] Fluctuations(Func<int, int, double> changeOfLoadInPeriod) =>
    [
        .. Enumerable.Range(0, system.Periods)
            .Select(t => system.Loads.Select((_, d) => changeOfLoadInPeriod(d, t)).ToArray()),
    ];

    private DcNetwork NetworkOf(ScenarioSettings scenario, string name)
    {
        var outages = scenario.Outages.Select(line => FindLine(line, scenario.Place, name)).Order().ToList();
        var key = $"{scenario.LineLimitFactor} {string.Join(' ', outages)}";
        if (!_networks.TryGetValue(key, out var changed))
        {
            var lines = system.Lines.Select((line, l) => line with
            {
                InService = line.InService && !outages.Contains(l),
                LimitMw = scenario.LineLimitFactor * line.LimitMw,
            });
            _networks[key] = changed = new DcNetwork(system with { Lines = [.. lines] });
        }

        if (changed.Islands.Count > network.Islands.Count)
        {
            inputs.Notice(
                scenario.Place,
                $"the outage of line {string.Join(", ", scenario.Outages)} in scenario {name} splits the network. "
                + "Each part must balance on its own, by redispatch and shedding.");
        }

        return changed;
    }

    private int FindLine(string line, Place place, string scenario)
    {
        var named = system.Lines.Select(known => known.Name).ToList().IndexOf(line);
        return named >= 0 ? named
            : int.TryParse(line, out var number) && number >= 1 && number <= system.Lines.Count ? number - 1
            : throw new InputException(
                place,
                $"scenario {scenario} takes out line '{line}', which the case lacks. "
                + $"Use a name, or 1 to {system.Lines.Count}.");
    }

    private int ContraryLoad() => settings.ContraryLoad is { } name
        ? FindLoad(name, settings.Place)
        : system.Loads.Index().OrderByDescending(load => load.Item.FixedMw(0)).FirstOrDefault().Index;

    private int FindLoad(string name, Place place)
    {
        var names = system.Loads.Select(load => load.Name).ToList();
        return names.IndexOf(name) is >= 0 and var position
            ? position
            : throw new InputException(place, $"there is no load '{name}'. {Spelling.Suggest(name, names)}");
    }
}
