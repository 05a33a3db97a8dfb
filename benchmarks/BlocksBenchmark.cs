using BidLab.Environments;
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
            var seconds = Measure.Seconds(() => Step(game));
            yield return $"{variant.Name}: 168 hours in {seconds:0.0} CPU s (target 30)";
        }
    }

    private static void Step(Game game)
    {
        game.Reset(0);
        game.Step([]);
    }
}
