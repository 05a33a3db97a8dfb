using BidLab.Markets.Cases;
using BidLab.Markets.Files;
using BidLab.Markets.Forecasts;

namespace BidLab.Markets.Feeder;

/// <summary>
/// What comes to pass on the days of a feeder. To the case's <c>uncertainty</c> a site's plant is a unit named
/// "OWNER at BUS", whose technology is its profile.
/// </summary>
internal sealed class FeederOutturns
{
    private readonly FeederSystem _feeder;
    private readonly List<Site> _sites;

    /// <param name="feeder">As forecast.</param>
    /// <param name="inputs">Where the errors' tables are read. Without it, the feeder comes to pass as it is.</param>
    public FeederOutturns(FeederSystem feeder, Inputs? inputs = null)
    {
        _feeder = feeder;
        _sites = [.. feeder.SharedBuses.SelectMany(bus => bus.Sites).OfType<Site>()];
        var plants = _sites.Select(site => new Generator
        {
            Name = $"{site.Settings.Owner} at {feeder.Case.Buses[site.Bus].Name}",
            Technology = site.Settings.Profile,
            MaxMw = site.Settings.PlantKw / 1000,
            Availability = site.Availability,
        });
        var system = feeder.Case with { Generators = [.. plants] };
        Uncertainty = inputs is null ? new Uncertainty(system) : Uncertainty.Resolve(system, [], inputs);
    }

    public Uncertainty Uncertainty { get; }

    /// <summary>Draws some days, which may repeat, and strings them together as a feeder of their own.</summary>
    public FeederPeriod Draw(IReadOnlyList<(int First, int Count)> days, FeederTerms terms, long seed)
    {
        var (rng, forecast) = (new Rng(seed), _feeder.Case);
        var moments = new List<(int Day, int Period, Case Seen, int Step)>();
        foreach (var (day, (first, count)) in days.Index())
        {
            var outlook = Uncertainty.Draw(rng, first, count);
            for (var step = 0; step < count; step++)
            {
                outlook.Revise(step, 1);
                moments.Add((day, first + step, outlook.Seen, step));
            }
        }

        Series Known(Series series) => new([.. moments.Select(now => series[now.Period])]);
        Series Available(int g) => new([.. moments.Select(now => now.Seen.Generators[g].Availability[now.Step])]);
        Site? Plant(Site? site) => site is not null && _sites.IndexOf(site) is var g
            ? site with { Availability = Available(g) }
            : null;

        var loads = forecast.Loads.Select((load, d) =>
            Met(load, [.. moments.Select(now => (now.Period, now.Seen.Loads[d].FixedMw(now.Step)))]));
        var system = forecast with
        {
            Periods = moments.Count,
            PeriodStarts = moments.ConvertAll(
                now => DateTimeOffset.UnixEpoch.AddDays(now.Day).AddHours(forecast.HourOfDay(now.Period))),
            Loads = [.. loads],
        };
        var shared = _feeder.SharedBuses.Select(bus => bus with
        {
            LoadKw = FeederSystem.LoadKw(system, at => at == bus.Bus),
            Sites = Array.ConvertAll(bus.Sites, Plant),
        });
        var feeder = _feeder with
        {
            Case = system,
            SharedBuses = [.. shared],
            Tariff = _feeder.Tariff is { } tariff ? Known(tariff) : null,
            UpstreamPrice = Known(_feeder.UpstreamPrice),
            OtherLoadKw = FeederSystem.LoadKw(system, at => _feeder.SharedBuses.All(bus => bus.Bus != at)),
        };
        return new FeederPeriod(feeder, terms with { Tariff = Known(terms.Tariff) });
    }

    // An error goes into the scale, which reactive power follows too, so that the power factor stays.
    private static Load Met(Load load, (int Period, double Mw)[] actual)
    {
        var scale = Array.ConvertAll(
            actual, now => load.Scale[now.Period] * (load.FixedMw(now.Period) is not 0 and var mw ? now.Mw / mw : 1));
        return load with
        {
            Scale = new Series(scale),
            Mw = new Series([.. actual.Zip(scale, (now, factor) => factor == 0 ? 0 : now.Mw / factor)]),
        };
    }
}
