using System.ComponentModel;
using BidLab.Markets;
using BidLab.Markets.Cases;
using BidLab.Markets.Constraints;
using BidLab.Markets.Files;
using BidLab.Markets.Forecasts;

namespace BidLab.Environments.Commitment;

/// <summary>The commitment market's <c>forecast_error</c>.</summary>
internal sealed record OutturnSettings : Settings
{
    [Description("The error in all load, as a share of each period's forecast.")]
    public ForecastErrorSettings? Load { get; init; }

    [Description("By the name or technology of units, the error in what they have available. Each draws its own.")]
    public IReadOnlyDictionary<string, ForecastErrorSettings>? Units { get; init; }

    /// <summary>The same as entries of a case's <c>uncertainty.errors</c>.</summary>
    public IEnumerable<ForecastSettings> Entries(Case system)
    {
        if (Load is { RelativeTo: ErrorBase.Peak })
        {
            throw new InputException(
                Load.Place, "here the load's error is a share of its forecast. Remove relative_to.");
        }

        List<ForecastSettings> entries = Load is null ? [] : [new() { Error = Load, Place = Load.Place }];
        foreach (var (name, error) in Units ?? Enumerable.Empty<KeyValuePair<string, ForecastErrorSettings>>())
        {
            var isName = system.Units.Any(unit => unit.Name == name);
            var isTechnology = system.Units.Any(unit => unit.Technology == name);
            if (!isName && !isTechnology)
            {
                var known = system.Units.SelectMany(unit => new[] { unit.Name, unit.Technology }).OfType<string>();
                throw new InputException(
                    Place,
                    $"forecast_error.units names '{name}', which is no unit or technology. "
                    + Spelling.Suggest(name, known.Distinct()));
            }

            var entry = new ForecastSettings { Error = error, Place = error.Place };
            entries.AddRange(isName ? [entry with { Unit = name }] : []);
            entries.AddRange(isTechnology ? [entry with { Technology = name }] : []);
        }

        return entries;
    }
}

/// <summary>What happens in real time.</summary>
/// <param name="Case">With the units' actual availability.</param>
/// <param name="Demand">By period; null if it is as forecast.</param>
internal sealed record Outturn(Case Case, Demand[]? Demand);

/// <summary>
/// Draws outturns in pairs whose errors are opposite about their mean, which takes most noise out of a mean.
/// </summary>
internal sealed class Outturns
{
    private readonly Case _case;
    private readonly ErrorModel? _load;
    private readonly ErrorModel?[] _units;

    public Outturns(Case system, Uncertainty uncertainty)
    {
        (_case, _load, AreRandom) = (system, uncertainty.Demand, uncertainty.IsRandom);
        var sources = uncertainty.Sources;
        _units = [.. system.Units.Select((_, g) => sources.FirstOrDefault(one => one.Units.Contains(g))?.Model)];
    }

    public bool AreRandom { get; }

    /// <summary>
    /// The unit with another share of its capacity available in each period, between none and all of it.
    /// </summary>
    public static Generator WithAvailability(Generator unit, int periods, Func<int, double> share)
    {
        var shares = Enumerable.Range(0, periods).Select(t => Math.Clamp(share(t), 0, 1));
        return unit with { Availability = new Series([.. shares]) };
    }

    /// <summary>Whether a unit's output is forecast, rather than at the operator's command.</summary>
    public bool IsForecast(int unit) => _units[unit] is not null;

    /// <summary>A pair of outturns, or just the forecast if there are no errors.</summary>
    public Outturn[] Draw(long seed)
    {
        if (!AreRandom)
        {
            return [new Outturn(_case, null)];
        }

        var rng = new Rng(seed);
        var load = Pair(_load, rng);
        var units = Array.ConvertAll(_units, model => Pair(model, rng));
        return [Apply(load, units, side: 0), Apply(load, units, side: 1)];
    }

    private double[][]? Pair(ErrorModel? model, Rng rng)
    {
        if (model is null)
        {
            return null;
        }

        var errors = new double[_case.Periods];
        model.Draw(rng, errors);
        return [errors, Array.ConvertAll(errors, error => (2 * model.Process.Bias) - error)];
    }

    private Outturn Apply(double[][]? load, double[][]?[] units, int side)
    {
        Generator Actual(Generator unit, int g) => units[g] is { } errors
            ? WithAvailability(
                unit, _case.Periods, t => _units[g]!.Actual(unit.Availability[t], errors[side][t], peak: 1))
            : unit;

        return new Outturn(
            _case.WithUnits([.. _case.Units.Select(Actual)]),
            load?[side].Select(error => new Demand(Math.Max(0, 1 + error))).ToArray());
    }
}
