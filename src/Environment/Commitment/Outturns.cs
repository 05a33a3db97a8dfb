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

    public Outturns(Case system, OutturnSettings settings, Inputs inputs)
    {
        _case = system;
        var known = system.Generators.SelectMany(unit => new[] { unit.Name, unit.Technology })
            .OfType<string>().ToList();
        if (settings.Units?.Keys.FirstOrDefault(name => !known.Contains(name)) is { } unknown)
        {
            throw new InputException(
                settings.Place,
                $"forecast_error.units names '{unknown}', which is no unit or technology. "
                + Spelling.Suggest(unknown, known.Distinct()));
        }

        if (settings.Load is { RelativeTo: ErrorBase.Peak } load)
        {
            throw new InputException(
                load.Place, "here the load's error is a share of its forecast. Remove relative_to.");
        }

        var models = settings.Units?.ToDictionary(
            entry => entry.Key, entry => entry.Value.Resolve(system.PeriodHours, inputs));
        ErrorModel? Given(string? name) => name is null ? null : models?.GetValueOrDefault(name);
        _units = [.. system.Generators.Select(unit => Given(unit.Name) ?? Given(unit.Technology))];
        _load = settings.Load?.Resolve(system.PeriodHours, inputs);
        AreRandom = _load is not null || _units.Any(model => model is not null);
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
            _case with { Generators = [.. _case.Generators.Select(Actual)] },
            load?[side].Select(error => new Demand(Math.Max(0, 1 + error))).ToArray());
    }
}
