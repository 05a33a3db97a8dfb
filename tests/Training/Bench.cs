using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using BidLab.Training;

namespace BidLab.Tests.Training;

/// <summary>A scratch folder in which a test writes an experiment on <see cref="Cournot"/> and runs it.</summary>
internal sealed class Bench(string yaml = "") : IDisposable
{
    private const string Shared = "market: cournot\nagents: {algorithm: climber}\nseeds: 2\n";

    private readonly TempFolder _folder = new();

    public ConcurrentQueue<string> Log { get; } = new();

    public RunOptions Options => new() { Jobs = 1, CheckpointEvery = TimeSpan.FromHours(1), Log = Log.Enqueue };

    public string PathOf(string name) => _folder.PathOf(name);

    public string Write(string name, string text) => _folder.Write(name, text);

    public string Read(string name) => File.ReadAllText(PathOf(name));

    public JsonArray Runs(string folder) => JsonNode.Parse(Read($"{folder}/summary.json"))["runs"].AsArray();

    /// <summary>Reads the experiment. A shared key gives way to one that the test writes.</summary>
    public Experiment Load(params string[] overrides)
    {
        var shared = Shared.Split('\n').Where(line => !$"\n{yaml}".Contains($"\n{line.Split(':')[0]}:"));
        return Cournot.Lab.Load(Write("study.yaml", $"{yaml}\n{string.Join('\n', shared)}"), overrides);
    }

    /// <summary>Runs the experiment to the end, and returns its summary.</summary>
    public string Run(string folder, params string[] overrides)
    {
        Load(overrides).Run(PathOf(folder), Options);
        return Read($"{folder}/summary.json");
    }

    /// <summary>Resumes the experiment, and returns how many episodes that took.</summary>
    public int Resume(string folder, params string[] overrides)
    {
        var episodes = 0;
        Cournot.OnEpisode.Value = _ => episodes++;
        Load(overrides).Run(PathOf(folder), Options with { Resume = true });
        return episodes;
    }

    /// <summary>Starts or resumes the experiment, and stops it as Ctrl-C would after some episodes.</summary>
    public void Interrupt(string folder, int episodes, params string[] overrides)
    {
        using var stop = new CancellationTokenSource();
        Cournot.OnEpisode.Value = _ =>
        {
            if (--episodes == 0)
            {
                stop.Cancel();
            }
        };
        Assert.Throws<OperationCanceledException>(
            () => Load(overrides).Run(PathOf(folder), Options with { Resume = true }, stop.Token));
        Cournot.OnEpisode.Value = null;
    }

    public void Dispose() => _folder.Dispose();
}
