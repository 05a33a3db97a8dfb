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

    public static Uncertainty Resolve(Case system, IReadOnlyList<ForecastSettings> forecasts, Inputs inputs)
    {
        var problems = new Problems();
        var sources = problems.Each(forecasts, forecast => forecast.Resolve(system, inputs));
        problems.ThrowIfAny();

        var (units, loads) = (new HashSet<int>(), new HashSet<int>());
        foreach (var (source, forecast) in sources.Zip(forecasts))
        {
            if (!source.Units.All(units.Add) || !source.Loads.All(loads.Add))
            {
                throw new InputException(
                    forecast.Place, "an earlier forecast covers this unit or load already. Give each only one.");
            }
        }

        return new Uncertainty(system, sources);
    }

    /// <summary>One way in which the whole case may come to pass.</summary>
    public Outlook Draw(Rng rng) => Draw(rng, 0, _case.Periods);

    /// <summary>One way in which some of its periods may come to pass.</summary>
    public Outlook Draw(Rng rng, int first, int count)
    {
        var forecast = _case.Slice(first, count);
        var (units, loads) = (forecast.Generators.ToArray(), forecast.Loads.ToArray());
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

        return new Outlook(forecast, forecast with { Generators = units, Loads = loads }, series);
    }

    private static double[] Size(Load load, int periods) =>
        [.. Enumerable.Range(0, periods).Select(t => load.IsElastic ? load.Scale[t] : load.FixedMw(t))];
}
