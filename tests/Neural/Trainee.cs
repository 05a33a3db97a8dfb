using BidLab.Agents;
using BidLab.Environments;
using BidLab.Markets.Files;

namespace BidLab.Tests.Neural;

/// <summary>One team in every seat of a game.</summary>
internal sealed class Trainee : IDisposable
{
    private readonly IEnvironment _game;
    private readonly EpisodeRunner _runner;
    private readonly int _episodes;

    /// <param name="agents">The <c>agents</c> block of an experiment.</param>
    /// <param name="game">The game.</param>
    /// <param name="steps">The length of training.</param>
    /// <param name="seed">The team's seed.</param>
    public Trainee(string agents, IEnvironment game, int steps, int seed = 0)
    {
        var algorithm = AlgorithmCatalog.BuiltIn.Bind(Yaml.Parse(agents, "test.yaml"), "agents");
        int[] seats = [.. Enumerable.Range(0, game.Players.Count)];
        Team = algorithm.CreateTeam(new TeamSetup(game.Players, seats, steps, algorithm.Discount ?? 0, seed));
        _game = game;
        _runner = new EpisodeRunner(game, [Team]);
        _episodes = steps / game.StepsPerEpisode;
    }

    public IAgentTeam Team { get; }

    public Trainee Train(int from = 0, int? to = null)
    {
        for (var episode = from; episode < (to ?? _episodes); episode++)
        {
            _runner.Train(episode);
        }

        return this;
    }

    /// <summary>The frozen policies' first actions in an episode.</summary>
    public double[][] Actions(int episode = 0)
    {
        double[][] actions = [.. _game.Players.Select(player => new double[player.Actions.Size])];
        _runner.ActFrozen(_game.Reset(episode), actions);
        return actions;
    }

    public byte[] Save()
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        Team.Save(writer);
        return stream.ToArray();
    }

    public void Load(byte[] checkpoint)
    {
        using var reader = new BinaryReader(new MemoryStream(checkpoint));
        Team.Load(reader);
        Assert.Equal(checkpoint.Length, reader.BaseStream.Position);
    }

    public void Dispose() => Team.Dispose();
}
