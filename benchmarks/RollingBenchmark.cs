using BidLab.Environments.Rolling;
using BidLab.Markets.Cases;
using BidLab.Markets.Files;

namespace BidLab.Benchmarks;

/// <summary>Clears whole days of the rolling market as <c>clear</c> does: models, all rounds and the incentives.</summary>
internal sealed class RollingBenchmark : IBenchmark
{
    private const int Intervals = 288;

    public string Name => "rolling";

    public IEnumerable<string> Run()
    {
        var paper = CaseReader.Parse("base: nine-bus-day");
        var seconds = Measure.SecondsPerCall(() => new RollingMarket().Clear(paper, new Inputs()), seconds: 2);
        yield return $"9 buses, 48 intervals, look-ahead 4: {1000 * seconds:0.0} CPU ms (target 50)";

        yield return LargeDay("case118.m", "quadratic costs");
        yield return LargeDay("pglib_opf_case118_ieee.m", "linear costs and line limits");
    }

    // Synthetic: the load swings between 60% and 100% of the case's, and units ramp 15% to 60% of their size an hour.
    private static string LargeDay(string file, string kind)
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
                    RampUpMwPerHour = 0.15 * (1 + (g % 4)) * unit.MaxMw,
                    RampDownMwPerHour = 0.15 * (1 + (g % 4)) * unit.MaxMw,
                }),
            ],
        };

        Markets.Clearing.ClearingResult? result = null;
        var seconds = Measure.Seconds(() => result = new RollingMarket { LookAhead = 12 }.Clear(system, new Inputs()));
        var limited = result!.Periods.Count(period => period.Extras.Any(
            extra => extra.Name.EndsWith("multiplier", StringComparison.Ordinal) && extra.Values.Any(of => of.Value > 1e-6)));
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
