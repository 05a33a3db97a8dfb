using BidLab.Markets;
using BidLab.Markets.Cases;
using BidLab.Markets.Cases.Reading;
using BidLab.Markets.Commitment;
using BidLab.Markets.Files;

namespace BidLab.Benchmarks;

/// <summary>
/// Commits and prices a day on the IEEE 118-bus system, to a gap of 0.1%. The load shape and the units' commitment data
/// are synthetic.
/// </summary>
internal sealed class CommitmentBenchmark : IBenchmark
{
    public string Name => "commitment";

    public IEnumerable<string> Run()
    {
        var (plain, rated) = (Read("case118.m"), Read("pglib_opf_case118_ieee.m"));
        yield return Time("linear costs, rated lines", rated);
        yield return Time("quadratic costs, no ratings", plain);
        yield return Time("quadratic costs, rated lines", plain with { Lines = rated.Lines });
    }

    private static Case Read(string name) =>
        CaseReader.Read(new FilePath(Measure.Reference($"matpower/{name}"), default), new Inputs());

    private static string Time(string label, Case system)
    {
        var shape = CaseReader.Read(new FilePath("thirty-bus-day", default), new Inputs()).Loads[0].Scale.ToArray(24);
        var scale = new Series([.. shape.Select(value => value / shape.Max())]);
        var rng = new Rng(1);
        var day = system with
        {
            Periods = 24,
            Loads = [.. system.Loads.Select(load => load with { Scale = scale })],
            Generators = [.. system.Generators.Select(unit => unit.MaxMw > 0 ? Thermal(unit, rng) : unit)],
        };
        var gap = 0.0;
        var seconds = Measure.Seconds(() => gap = CommitmentClearing.Clear(day, new() { Gap = 1e-3 })
            .Figures.First(figure => figure.Key == "mip_gap").Value);
        var units = day.Generators.Count(unit => unit.MaxMw > 0);
        return $"118 buses, 24 hours, {units} units, {label}: gap {100 * gap:0.000}% in {seconds:0.0} CPU s";
    }

    private static Generator Thermal(Generator unit, Rng rng)
    {
        var isLarge = unit.MaxMw > 200;
        return unit with
        {
            MinMw = unit.MaxMw * (0.2 + (0.15 * rng.NextDouble())),
            NoLoadCost = unit.MaxMw * (1 + (2 * rng.NextDouble())),
            StartupCost = unit.MaxMw * (10 + (30 * rng.NextDouble())),
            MinUpHours = isLarge ? rng.Next(5, 9) : rng.Next(1, 5),
            MinDownHours = isLarge ? rng.Next(4, 9) : rng.Next(1, 4),
            RampUpMwPerHour = unit.MaxMw * (isLarge ? 0.4 : 0.7),
            RampDownMwPerHour = unit.MaxMw * (isLarge ? 0.4 : 0.7),
            InitialMw = isLarge ? 0.4 * unit.MaxMw : 0,
        };
    }
}
