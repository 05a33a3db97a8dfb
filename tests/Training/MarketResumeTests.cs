using BidLab.Environments;
using BidLab.Training;
using BidLab.Training.Experiments;

namespace BidLab.Tests.Training;

public sealed class MarketResumeTests
{
    [Fact]
    [Trait("Speed", "Slow")]
    public void In_every_market_a_new_game_goes_on_exactly_as_one_that_has_been_played_and_evaluated()
    {
        var variants = BuiltInExperiments.Names
            .SelectMany(name => new Lab().Load(name, "training.episodes=3").Variants)
            .Where(variant => variant.Episodes > 0)
            .DistinctBy(variant => variant.MarketName)
            .ToList();

        Assert.Equal(
            new Lab().Markets.Entries.Select(entry => entry.Name).Order(),
            variants.Select(variant => variant.MarketName).Order());
        Assert.All(variants, variant =>
        {
            using var game = variant.CreateGame();
            using var agents = variant.CreateAgents(game.Players, seed: 0);
            agents.RunnerOn(game).Train(seed: 1);
            using var newGame = variant.CreateGame();
            using var loaded = variant.CreateAgents(newGame.Players, seed: 0);
            loaded.Load(agents.Save());
            agents.Evaluate(game, seed: 0, Detail.Quick);

            var rewards = agents.RunnerOn(game).Train(seed: 2).ToArray();
            Assert.Equal(rewards, loaded.RunnerOn(newGame).Train(seed: 2).ToArray());
            Assert.Equal(agents.Save(), loaded.Save());
        });
    }
}
