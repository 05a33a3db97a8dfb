using BidLab.Environments;
using BidLab.Environments.Stages;
using BidLab.Markets;
using BidLab.Training;

namespace BidLab.Benchmarks;

/// <summary>Profit curves in the reserve and blocks games, on the warm solver and in full.</summary>
internal sealed class WarmBenchmark : IBenchmark
{
    private const int PointsPerLine = 32;

    public string Name => "warm";

    public IEnumerable<string> Run()
    {
        (string Study, int Variant)[] games = [("reserve-bidding", 0), ("reserve-bidding", 1), ("blocks-bidding", 1)];
        foreach (var (study, index) in games)
        {
            var variant = new Lab().Load(study).Variants[index];
            using var game = (StagedGame)variant.CreateGame();
            var (warm, stage, profits) = ((IWarmGame)game, game.Stages(0)[0], new double[game.Players.Count]);
            using var trials = Trials(game).GetEnumerator();
            double Time(Action<double[][]> settle) =>
                Measure.SecondsPerCall(() => settle(trials.MoveNext() ? trials.Current : []), seconds: 8);

            var quick = Time(actions => stage.Payoffs(actions, profits));
            var full = Time(actions => warm.SettleInFull(actions, profits));
            yield return $"{study}, {variant.Name}: {1e6 * quick:0.0} µs a call, {1e3 * full:0.0} ms in full, "
                + $"ratio {full / quick:0}";
        }
    }

    // All draw at random, and then each number of each player's action in turn crosses its range.
    private static IEnumerable<double[][]> Trials(Game game)
    {
        for (var rng = new Rng(0); ;)
        {
            game.Reset(0);
            double[][] actions = [.. game.Players.Select(player => player.Actions.Sample(rng))];
            foreach (var (space, action) in game.Players.Select(player => player.Actions).Zip(actions))
            {
                for (var k = 0; k < action.Length; k++)
                {
                    var drawn = action[k];
                    for (var point = 0; point < PointsPerLine; point++)
                    {
                        action[k] = double.Lerp(space.Low[k], space.High[k], point / (PointsPerLine - 1.0));
                        yield return actions;
                    }

                    action[k] = drawn;
                }
            }
        }
    }
}
