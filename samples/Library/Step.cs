using BidLab.Training;

namespace Library;

/// <summary>Plays one episode of a built-in game, in which each action is an offered price.</summary>
/// <remarks>In each of 24 hours A sells 50 MW at a margin of 20, and B the other 20 MW at a margin of 40.</remarks>
internal static class Step
{
    public static void Run()
    {
        var experiment = new Lab().Load(Cases.Duopoly(), "settlement.rule=pay-as-bid", "offers.prices=[0, 100]");
        using var game = experiment.CreateGame();

        var earned = new double[game.Players.Count];
        var seen = game.Reset(seed: 0);
        while (!seen.EpisodeEnded)
        {
            seen = game.Step([[40], [60]]);
            earned[0] += seen.Rewards[0];
            earned[1] += seen.Rewards[1];
        }

        Console.WriteLine($"A earns {earned[0]:F0} and B {earned[1]:F0}");
    }
}
