using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BidLab.Markets.Cases;
using BidLab.Markets.Files;
using BidLab.Markets.Files.Units;

namespace BidLab.Markets.Forecasts;

/// <summary>A series of the case that is only a forecast, and how what comes to pass departs from it.</summary>
internal sealed record ForecastSettings : Settings
{
    [Description("The unit whose available output is uncertain. If nothing is named, all loads err together.")]
    public string? Unit { get; init; }

    [Description("The technology whose units each draw an error of their own, unless another entry names them.")]
    public string? Technology { get; init; }

    [Description("The load that is uncertain.")]
    public string? Load { get; init; }

    [Description("What comes to pass in each period: the unit's available output, the load, or all fixed load.")]
    [Measured(Measure.Mw)]
    public SeriesSetting? ActualMw { get; init; }

    [Description("With actual_mw, the share of the error now seen that a round expects an hour on. By default 0.")]
    [Range(0.0, 1.0)]
    public double? Persistence { get; init; }

    [Description("In place of actual_mw, the model from which errors are drawn.")]
    public ForecastErrorSettings? Error { get; init; }

    public bool IsOfUnits => (Unit ?? Technology) is not null;

    /// <summary>One source for each unit that it covers, or one for all of its loads.</summary>
    /// <param name="system">The case.</param>
    /// <param name="named">The units that have entries of their own.</param>
    /// <param name="inputs">Where its tables are read.</param>
    public List<ErrorSource> Resolve(Case system, IReadOnlySet<string?> named, Inputs inputs)
    {
        string?[] names = [Unit, Technology, Load];
        if (names.Count(name => name is not null) > 1 || (ActualMw is null) == (Error is null))
        {
            throw new InputException(
                Place, "a forecast needs either actual_mw or error, and may name one unit, technology or load.");
        }

        if (Error is not null && Persistence is not null)
        {
            throw new InputException(Place, "drawn errors have a persistence of their own. Move it under 'error'.");
        }

        if (Technology is not null)
        {
            _ = Find("technology", Technology, [.. system.Units.Select(unit => unit.Technology).OfType<string>()]);
            var model = Error?.Resolve(system.PeriodHours, inputs)
                ?? throw new InputException(Place, "actual_mw is that of one unit. Name it in place of a technology.");
            var covered = system.Units.Index()
                .Where(unit => unit.Item.Technology == Technology && !named.Contains(unit.Item.Name));
            return [.. covered.Select(unit => new ErrorSource([unit.Index], [], model))];
        }

        int[] units = Unit is null ? [] : [Find("unit", Unit, [.. system.Units.Select(unit => unit.Name)])];
        int[] loads = Load is not null ? [Find("load", Load, [.. system.Loads.Select(load => load.Name)])]
            : Unit is null ? [.. Enumerable.Range(0, system.Loads.Count)]
            : [];
        return Error is not null
            ? [new ErrorSource(units, loads, Error.Resolve(system.PeriodHours, inputs))]
            : [Observed(system, inputs, units, loads)];
    }

    private ErrorSource Observed(Case system, Inputs inputs, int[] units, int[] loads)
    {
        var process = new ErrorProcess(0, Persistence ?? 0, 0).AtStep(system.PeriodHours);
        if (units is [var g])
        {
            var unit = system.Units[g];
            var availableMw = ActualMw!.Resolve(system, inputs, $"the actual_mw of {Unit}", 0, unit.MaxMw);
            return new ErrorSource(units, [], new ErrorModel(process, ErrorBase.Peak))
            {
                Observed = Errors(t => unit.MaxMw > 0 ? (availableMw[t] / unit.MaxMw) - unit.Availability[t] : 0),
            };
        }

        loads = Array.FindAll(loads, d => !system.Loads[d].IsElastic);
        var actualMw = ActualMw!.Resolve(system, inputs, "actual_mw");
        var forecastMw = Errors(t => loads.Sum(d => system.Loads[d].FixedMw(t)));
        var peakMw = forecastMw.Max(Math.Abs);

        // One load errs by so many MW. Several share their error in proportion to their forecasts.
        var isSingle = loads.Length == 1;
        if (isSingle ? peakMw == 0 : forecastMw.Contains(0))
        {
            throw new InputException(
                Place, "actual_mw needs fixed load whose forecast is not zero. Name such a load, or use 'error'.");
        }

        return new ErrorSource([], loads, new ErrorModel(process, isSingle ? ErrorBase.Peak : ErrorBase.Forecast))
        {
            Observed = Errors(t => (actualMw[t] - forecastMw[t]) / (isSingle ? peakMw : forecastMw[t])),
        };

        double[] Errors(Func<int, double> at) => [.. Enumerable.Range(0, system.Periods).Select(at)];
    }

    private int Find(string kind, string name, List<string> names) => names.IndexOf(name) is >= 0 and var index
        ? index
        : throw new InputException(
            Place, $"the case has no {kind} '{name}'. {Spelling.Suggest(name, names.Distinct())}");
}
