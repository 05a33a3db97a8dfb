using BidLab.Agents.Maddpg;

namespace BidLab.Benchmarks;

/// <summary>
/// Whether updates leak. The networks are small, since a leak is a matter of calls rather than of sizes.
/// </summary>
internal sealed class NeuralMemoryBenchmark : IBenchmark
{
    public string Name => "neural-memory";

    public IEnumerable<string> Run()
    {
        var settings = new Matd3Algorithm
        {
            HiddenUnits = 4,
            CriticHiddenUnits = 4,
            BatchSize = 4,
            WarmUpSteps = 0,
            StepsPerUpdate = 1,
            ReplaySteps = 2048,
        };
        var setup = MaddpgBenchmark.Setup(agents: 2) with { Discount = 0.9 };
        using var team = settings.CreateTeam(setup);
        var update = MaddpgBenchmark.StepAndUpdate(team, setup.Players);

        var early = MegabytesAfter(10_000, update);
        var late = MegabytesAfter(90_000, update);
        yield return $"MATD3: {early:0} MB resident after 10,000 updates, {late:0} MB after 100,000 "
            + $"({100 * ((late / early) - 1):+0.0;-0.0}%)";
    }

    private static double MegabytesAfter(int updates, Action update)
    {
        for (var i = 0; i < updates; i++)
        {
            update();
        }

        return Environment.WorkingSet / 1e6;
    }
}
