using BidLab.Environments.Rolling;
using BidLab.Markets.Cases;
using BidLab.Markets.Cases.Reading;
using BidLab.Markets.Files;
using BidLab.Markets.Metrics;

namespace BidLab.Benchmarks;

/// <summary>Clears days of the rolling market as <c>clear</c> does: models, rounds and incentives.</summary>
internal sealed class RollingBenchmark : IBenchmark
{
    private const int Intervals = 288;

    public string Name => "rolling";

    public IEnumerable<string> Run()
    {
        var paper = CaseReader.Parse("base: nine-bus-day");
        var seconds = Measure.SecondsPerCall(() => new RollingMarket().Clear(paper, new Inputs()), seconds: 2);
        yield return $"9 buses, 48 intervals, look-ahead 4: {1000 * seconds:0.0} CPU ms (target 50)";

        yield return LargeDay("pglib_opf_case118_ieee.m", "linear costs and line limits", rampPerHour: 0.15);
        yield return LargeDay("case118.m", "quadratic costs", rampPerHour: 0.15);
        yield return LargeDay("case118.m", "quadratic costs and ramps too slow for the load", rampPerHour: 0.04);
    }

    // Synthetic: the load swings between 60% and 100% of the case's, and units ramp by 1 to 4 times a given
    // share of their size an hour.
    private static string LargeDay(string file, string kind, double rampPerHour)
    {
        var network = CaseReader.Read(new FilePath(Measure.Reference($"matpower/{file}"), default), new Inputs());
        var scale = new Series([.. Enumerable.Range(0, Intervals).Select(LoadScale)]);
        var system = network with
        {
            Periods = Intervals,
            PeriodHours = 24.0 / Intervals,
            ValueOfLostLoad = 1000,
            Loads = [.. network.Loads.Select(load => load with { Scale = scale })],
            Generators =
            [
                .. network.Generators.Select((unit, g) => unit with
                {
                    RampUpMwPerHour = rampPerHour * (1 + (g % 4)) * unit.MaxMw,
                    RampDownMwPerHour = rampPerHour * (1 + (g % 4)) * unit.MaxMw,
                }),
            ],
        };

        ClearingResult? result = null;
        var seconds = Measure.Seconds(() => result = new RollingMarket { LookAhead = 12 }.Clear(system, new Inputs()));
        var limited = result!.Periods.Count(period => period.Extras
            .Where(extra => extra.Name is "ramp_up_multiplier" or "ramp_down_multiplier")
            .Any(extra => extra.Values.Any(multiplier => multiplier.Value > 1e-6)));
        return $"118 buses with {kind}, {Intervals} intervals, look-ahead 12: {seconds:0.0} CPU s (target 10); "
            + $"ramps bind in {limited} intervals";
    }

    private static double LoadScale(int interval)
    {
        var hour = 24.0 * interval / Intervals;
        double Peak(double at, double width) => Math.Exp(-Math.Pow((hour - at) / width, 2));
        return 0.6 + (0.3 * Peak(9, 2)) + (0.39 * Peak(19, 1.8)) + (0.005 * Math.Sin(7 * hour));
    }
}
