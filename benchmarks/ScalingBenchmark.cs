using System.Diagnostics;
using System.Text;
using BidLab.Markets;
using BidLab.Training;

namespace BidLab.Benchmarks;

/// <summary>
/// One MADDPG run on a synthetic network, and the same with ten times the buses, periods, agents or episodes. Each
/// runs in a process of its own, so that its peak memory is its own.
/// </summary>
internal sealed class ScalingBenchmark : IBenchmark
{
    private const string SizeVariable = "BIDLAB_BENCHMARK_SIZE";

    private static readonly Size[] Sizes =
    [
        new(Buses: 60, Periods: 24, Agents: 6, Episodes: 200),
        new(Buses: 600, Periods: 24, Agents: 6, Episodes: 200),
        new(Buses: 60, Periods: 240, Agents: 6, Episodes: 200),
        new(Buses: 60, Periods: 24, Agents: 60, Episodes: 200),
        new(Buses: 60, Periods: 24, Agents: 6, Episodes: 2000),
    ];

    public string Name => "scaling";

    public IEnumerable<string> Run() =>
        int.TryParse(Environment.GetEnvironmentVariable(SizeVariable), out var size)
            ? [RunHere(Sizes[size])]
            : Sizes.Select((_, index) => RunApart(index));

    private string RunApart(int size)
    {
        var start = new ProcessStartInfo(Environment.ProcessPath!, [Name]) { RedirectStandardOutput = true };
        start.Environment[SizeVariable] = $"{size}";
        using var child = Process.Start(start)!;
        return child.StandardOutput.ReadToEnd().TrimEnd().Split('\n')[^1];
    }

    private static string RunHere(Size size)
    {
        var folder = Directory.CreateTempSubdirectory("bidlab-");
        try
        {
            var file = Path.Combine(folder.FullName, "study.yaml");
            File.WriteAllText(file, Experiment(size));
            double? gap = null;
            var seconds = Measure.Seconds(() => gap = new Lab().Load(file)
                .Run(Path.Combine(folder.FullName, "run"), new RunOptions { Jobs = 1 })[0].Evaluation?.NashGap);
            return $"{size}: {seconds:0.0} s, {Measure.PeakMegabytes:0} MB, gap {gap:0.###%}";
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    // A ring with a chord from every fifth bus, limits on every tenth line, and the same total demand at any size.
    private static string Experiment(Size size)
    {
        var rng = new Rng(0);
        var text = new StringBuilder();
        void Add(FormattableString line) => text.AppendLine(FormattableString.Invariant(line));

        var shape = Enumerable.Range(0, size.Periods).Select(t => 0.8 + (0.2 * Math.Sin(t / 3.7)));
        Add($"seeds: 1\ntraining: {{episodes: {size.Episodes}}}\ncase:\n  load_scale: [{string.Join(", ", shape)}]");
        Add($"  lines:");
        for (var bus = 0; bus < size.Buses; bus++)
        {
            var limit = bus % 10 == 0 ? ", limit_mw: 30" : "";
            Add($"    - {{from: {bus}, to: {(bus + 1) % size.Buses}, x: {0.05 + (0.2 * rng.NextDouble())}{limit}}}");
            if (bus % 5 == 0)
            {
                Add($"    - {{from: {bus}, to: {(bus + 2 + rng.Next(size.Buses - 3)) % size.Buses}, x: 0.2}}");
            }
        }

        Add($"  generators:");
        for (var unit = 0; unit < size.Agents; unit++)
        {
            var cost = $"marginal_cost: {rng.Next(16, 26)}, marginal_cost_slope: {size.Agents / 30.0}";
            Add($"    - {{bus: {unit * size.Buses / size.Agents}, {cost}, max_mw: {600 / size.Agents}}}");
        }

        Add($"  loads:");
        for (var bus = 0; bus < size.Buses; bus++)
        {
            Add($"    - {{bus: {bus}, max_price: {rng.Next(90, 150)}, price_slope: {size.Buses / 4.0}}}");
        }

        return text.ToString();
    }

    private sealed record Size(int Buses, int Periods, int Agents, int Episodes);
}
