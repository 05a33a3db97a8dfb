using BidLab.Markets;
using BidLab.Markets.Cases;
using BidLab.Markets.Cases.Reading;
using BidLab.Markets.Files;
using BidLab.Markets.Forecasts;
using BidLab.Markets.Grid;
using BidLab.Markets.Rolling;
using BidLab.Tests.Clearing;

namespace BidLab.Tests.Rolling;

/// <summary>Small days to clear in the rolling market.</summary>
internal static class Days
{
    /// <summary>A costs 20, starts at 50 MW and ramps 10 MW an hour; B costs 50 and is free to move.</summary>
    public static string TwoUnits(string loadMw) => $$"""
        generators:
          - {name: A, marginal_cost: 20, max_mw: 100, initial_mw: 50,
             ramp_up_mw_per_hour: 10, ramp_down_mw_per_hour: 10}
          - {name: B, marginal_cost: 50, max_mw: 100}
        loads: [{name: D, mw: {{loadMw}}}]

        """;

    public static RollingOutcome Clear(string caseText, int lookAhead, string forecasts = "[]")
    {
        var system = CaseReader.Parse(caseText);
        var settings = Binder.Bind<IReadOnlyList<ForecastSettings>>(Yaml.Parse(forecasts, "test.yaml"));
        return Clear(Uncertainty.Resolve(system, settings, new Inputs()).Draw(new Rng(0)), lookAhead);
    }

    public static RollingOutcome Clear(Outlook outlook, int lookAhead)
    {
        var system = outlook.Forecast;
        SupplyCurve[] costs = [.. system.Generators.Select(unit => unit.Cost)];
        var network = new DcNetwork(system);
        using var dispatch = new RollingDispatch(system, network, costs, lookAhead, system.ValueOfLostLoad);
        return dispatch.Clear(outlook);
    }

    /// <summary>A random network with ramps and swinging load. Half have round numbers, and so many ties.</summary>
    public static Case Random(int seed)
    {
        var (rng, isRound) = (new Rng(seed), seed % 2 == 0);
        var network = RandomCases.Network(rng, isRound);
        var periods = rng.Next(3, 9);
        double Draw(int least, int most) =>
            isRound ? rng.Next(least, most + 1) : least + ((most - least) * rng.NextDouble());
        var scale = new Series([.. Enumerable.Range(0, periods).Select(_ => Draw(2, 6) / 4)]);
        return network with
        {
            Periods = periods,
            PeriodHours = rng.Next(2) == 0 ? 1 : 0.25,
            ValueOfLostLoad = 200,
            Lines = [.. network.Lines.Select(line => line with { ShiftRadians = 0 })],
            Loads = [.. network.Loads.Select(load => load with { Scale = scale })],
            Generators =
            [
                .. network.Generators.Select(unit => rng.Next(4) == 0 ? unit : unit with
                {
                    RampUpMwPerHour = 10 * Draw(1, 4),
                    RampDownMwPerHour = 10 * Draw(1, 4),
                    InitialMw = rng.Next(2) == 0 ? null : 10 * Draw(1, 2),
                }),
            ],
        };
    }

    /// <summary>A random day on which all loads, and the first unit's availability, are badly forecast.</summary>
    public static RollingOutcome RandomWithErrors(int seed, int lookAhead)
    {
        var system = Random(seed);
        var errors = new ErrorProcess(0, 0.5, 0.2);
        var uncertainty = new Uncertainty(
            system,
            new ErrorSource([], [.. Enumerable.Range(0, system.Loads.Count)], new ErrorModel(errors)),
            new ErrorSource([0], [], new ErrorModel(errors, ErrorBase.Peak)));
        return Clear(uncertainty.Draw(new Rng(seed)), lookAhead);
    }

    public static double[] Prices(IEnumerable<ClearedInterval> schedules, int bus = 0) =>
        Rounded(schedules.Select(schedule => schedule.Cleared.Prices[bus]));

    public static double[] Outputs(IEnumerable<ClearedInterval> schedules, int unit) =>
        Rounded(schedules.Select(schedule => schedule.Cleared.DispatchMw[unit]));

    public static double[] Rounded(IEnumerable<double> values) =>
        [.. values.Select(value => Math.Round(value, 6) + 0.0)];
}
