using BidLab.Agents;
using BidLab.Agents.Maddpg;
using BidLab.Environments;
using BidLab.Markets;

namespace BidLab.Benchmarks;

/// <summary>One MADDPG update of stacked agents, against one network and optimiser per agent.</summary>
internal sealed class MaddpgBenchmark : IBenchmark
{
    private const int ObservationSize = 6;

    public string Name => "maddpg";

    public IEnumerable<string> Run()
    {
        yield return Compare(6, CriticScope.Full);
        yield return Compare(48, CriticScope.Full);
        yield return Compare(48, CriticScope.Summary);
    }

    /// <summary>A call that plays one step for random rewards and makes one update.</summary>
    public static Action StepAndUpdate(IAgentTeam team, IReadOnlyList<Player> players)
    {
        var rng = new Rng(0);
        var seen = new StepResult(players);
        double[][] actions = [.. players.Select(_ => new double[1])];
        return () =>
        {
            for (var player = 0; player < players.Count; player++)
            {
                seen.Observations[player][0] = rng.NextDouble();
                seen.Rewards[player] = rng.NextDouble();
            }

            team.Act(seen, actions, explore: true);
            team.Learn(seen, actions, seen);
        };
    }

    public static TeamSetup Setup(int agents)
    {
        int[] seats = [.. Enumerable.Range(0, agents)];
        var (observations, actions) = (new BoxSpace(ObservationSize, 0, 1), new BoxSpace(1, 0, 3));
        var players = seats.Select(seat => new Player($"G{seat + 1}", observations, actions));
        return new TeamSetup([.. players], seats, TotalSteps: 200_000, Discount: 0, Seed: 0);
    }

    private static string Compare(int agents, CriticScope critic)
    {
        var settings = new MaddpgAlgorithm { Critic = critic, WarmUpSteps = 0, StepsPerUpdate = 1, ReplaySteps = 2048 };
        var setup = Setup(agents);
        using var team = settings.CreateTeam(setup);
        var stacked = Measure.SecondsPerCall(StepAndUpdate(team, setup.Players), seconds: 3);
        var separate = Measure.SecondsPerCall(new PerAgentMaddpg(settings, agents, ObservationSize).Update, seconds: 3);
        return $"{agents} agents, {critic.ToString().ToLowerInvariant()} critic: {stacked * 1e3:0.00} ms an update, "
            + $"{separate * 1e3:0.00} ms with full critics one by one; {separate / stacked:0.0} times as fast";
    }
}
