using BidLab.Environments;
using BidLab.Markets;
using BidLab.Training;

namespace BidLab.Benchmarks;

/// <summary>Clears the 14-bus week in each design of the blocks experiment.</summary>
internal sealed class BlocksBenchmark : IBenchmark
{
    public string Name => "blocks";

    public IEnumerable<string> Run()
    {
        foreach (var variant in new Lab().Load("blocks").Variants)
        {
            using var game = variant.CreateGame();
            var seconds = Measure.Seconds(() => Step(game, []));
            yield return $"{variant.Name}: 168 hours in {seconds:0.0} CPU s (target 30)";
        }
    }

    public static void Step(Game game, double[][] actions)
    {
        game.Reset(0);
        game.Step(actions);
    }
}

/// <summary>Clears the blocks market's bidding game at random offers.</summary>
internal sealed class BlocksBiddingBenchmark : IBenchmark
{
    public string Name => "blocks-bidding";

    public IEnumerable<string> Run()
    {
        using var game = new Lab().Load("blocks-bidding").Variants[0].CreateGame();
        var rng = new Rng(0);
        var seconds = Measure.SecondsPerCall(
            () => BlocksBenchmark.Step(game, [.. game.Players.Select(player => player.Actions.Sample(rng))]),
            seconds: 4);
        yield return $"both stages and settlement: {1000 * seconds:0.0} CPU ms a step";
    }
}
