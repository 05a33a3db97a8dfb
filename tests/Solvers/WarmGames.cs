using BidLab.Environments;
using BidLab.Environments.Stages;
using BidLab.Markets;

namespace BidLab.Tests.Solvers;

/// <summary>What must hold of every game that settles on the warm solver.</summary>
internal static class WarmGames
{
    /// <summary>Holds the quick way against the full one. Returns the share of the trials that took it.</summary>
    public static double AssertAgreement(Game game, int trials, double shareAtEnds)
    {
        var (warm, stage, rng) = ((IWarmGame)game, ((StagedGame)game).Stages(0)[0], new Rng(trials));
        var (full, quickTrials) = (new double[game.Players.Count], 0);
        for (var trial = 0; trial < trials; trial++)
        {
            // Other offers in between age the tableau, as training does.
            for (var between = 0; between < 3 && warm.Regime != 0; between++)
            {
                stage.Profits(Draw(game, rng, 0));
            }

            var actions = Draw(game, rng, shareAtEnds);
            var quick = stage.Profits(actions);
            if (warm.Regime != 0)
            {
                quickTrials++;
                warm.SettleInFull(actions, full);
                Assert.Equal(full, quick, (one, other) => Math.Abs(one - other) <= 1e-3 + (1e-7 * Math.Abs(one)));
            }
        }

        return (double)quickTrials / trials;
    }

    public static void AssertThatResetForgets(Game game)
    {
        var rng = new Rng(0);
        var plays = Enumerable.Range(0, 20).Select(_ => Draw(game, rng, 0.1)).ToList();
        double[] Rewards(double[][] actions)
        {
            game.Reset(0);
            return [.. game.Step(actions).Rewards];
        }

        var backwards = plays.AsEnumerable().Reverse().Select(Rewards).Reverse().ToList();

        Assert.Equal(backwards, plays.Select(Rewards));
    }

    public static void AssertLinearWithinRegimes(Game game)
    {
        var (warm, stage, rng, alike) = ((IWarmGame)game, ((StagedGame)game).Stages(0)[0], new Rng(0), 0);
        for (var trial = 0; trial < 300; trial++)
        {
            var (actions, player) = (Draw(game, rng, 0), trial % game.Players.Count);
            var (from, to) = (actions[player], game.Players[player].Actions.Sample(rng));
            (double[] Profits, long Regime) At(double share)
            {
                actions[player] = [.. from.Zip(to, (one, other) => double.Lerp(one, other, share))];
                return (stage.Profits(actions), warm.Regime);
            }

            var (first, last) = (At(0), At(0.2));
            if (first.Regime != 0 && first.Regime == last.Regime)
            {
                alike++;
                var mean = first.Profits.Zip(last.Profits, (one, other) => (one + other) / 2);
                Assert.Equal(mean, At(0.1).Profits, (one, other) => Math.Abs(one - other) < 1e-3);
            }
        }

        Assert.InRange(alike, 30, 290);
    }

    private static double[][] Draw(Game game, Rng rng, double shareAtEnds) =>
    [
        .. game.Players.Select(player => player.Actions).Select(space => space.Sample(rng)
            .Select((value, k) => rng.NextDouble() >= shareAtEnds ? value
                : rng.NextDouble() < 0.5 ? space.Low[k]
                : space.High[k])
            .ToArray()),
    ];
}
