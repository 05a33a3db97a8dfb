using BidLab.Markets.Cases;
using BidLab.Markets.Files;

namespace BidLab.Markets.Forecasts;

/// <summary>Units and loads, by their positions in the case, that share one path of forecast errors.</summary>
internal sealed record ErrorSource(int[] Units, int[] Loads, ErrorModel Model)
{
    /// <summary>The error in each period of the case, if it is known rather than drawn.</summary>
    public double[]? Observed { get; init; }
}

/// <summary>A case whose series are forecasts, and the sources of their errors. With none, they are perfect.</summary>
internal sealed class Uncertainty
{
    private readonly Case _case;
    private readonly double[] _loadPeaks;

    public Uncertainty(Case system, params IReadOnlyList<ErrorSource> sources)
    {
        _case = system;
        Sources = sources;
        _loadPeaks = [.. system.Loads.Select(load => Size(load, system.Periods).Max(Math.Abs))];
    }

    public IReadOnlyList<ErrorSource> Sources { get; }

    public bool IsRandom => Sources.Any(source => source.Observed is null);

    /// <summary>The error in all demand, for a market that takes no other error in loads.</summary>
    public ErrorModel? Demand => Sources.FirstOrDefault(source => source.Units.Length == 0)?.Model;

    /// <summary>The case's own errors, and then those that a market's short forms add.</summary>
    public static Uncertainty Resolve(Case system, IEnumerable<ForecastSettings> added, Inputs inputs)
    {
        List<ForecastSettings> entries = [.. UncertaintySettings.Of(system).Errors, .. added];
        var named = entries.Select(entry => entry.Unit).ToHashSet();
        var (units, loads) = (new HashSet<int>(), new HashSet<int>());
        List<ErrorSource> Read(ForecastSettings entry)
        {
            var sources = entry.Resolve(system, named, inputs);
            return sources.TrueForAll(source => source.Units.All(units.Add) && source.Loads.All(loads.Add))
                ? sources
                : throw new InputException(
                    entry.Place,
                    "an earlier forecast covers this unit or load already. Give each only one, under the case's "
                    + "uncertainty.errors or under the market.");
        }

        var problems = new Problems();
        var read = problems.Each(entries, Read);
        problems.ThrowIfAny();
        return new Uncertainty(system, [.. read.SelectMany(sources => sources)]);
    }

    /// <summary>One way in which the whole case may come to pass.</summary>
    public Outlook Draw(Rng rng) => Draw(rng, 0, _case.Periods);

    /// <summary>One way in which some of its periods may come to pass.</summary>
    public Outlook Draw(Rng rng, int first, int count)
    {
        var forecast = _case.Slice(first, count);
        var (units, loads) = (forecast.Units.ToArray(), forecast.Loads.ToArray());
        var series = new List<RevisedSeries>();
        foreach (var source in Sources)
        {
            var errors = source.Observed?[first..(first + count)] ?? new double[count];
            if (source.Observed is null)
            {
                source.Model.Draw(rng, errors);
            }

            foreach (var g in source.Units)
            {
                series.Add(new RevisedSeries(units[g].Availability.ToArray(count), errors, source.Model, 1, 0, 1));
                units[g] = units[g] with { Availability = series[^1].Seen };
            }

            foreach (var d in source.Loads)
            {
                // A drawn error does not turn a load into an injection.
                var size = Size(loads[d], count);
                var least = source.Observed is null && size.Min() >= 0 ? 0 : double.MinValue;
                series.Add(new RevisedSeries(size, errors, source.Model, _loadPeaks[d], least, double.MaxValue));
                loads[d] = loads[d].IsElastic
                    ? loads[d] with { Scale = series[^1].Seen }
                    : loads[d] with { Mw = series[^1].Seen, Scale = 1 };
            }
        }

        return new Outlook(forecast, forecast.WithUnits(units) with { Loads = loads }, series);
    }

    private static double[] Size(Load load, int periods) =>
        [.. Enumerable.Range(0, periods).Select(t => load.IsElastic ? load.Scale[t] : load.FixedMw(t))];
}
