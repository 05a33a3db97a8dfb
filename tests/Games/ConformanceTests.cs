using BidLab.Environments;
using BidLab.Training;
using Extension;

namespace BidLab.Tests.Games;

public class ConformanceTests
{
    public static TheoryData<string> Shipped =>
    [
        .. Directory.GetFiles(Path.Combine(SharedData.Repository, "experiments"), "*.yaml")
            .Select(Path.GetFileNameWithoutExtension),
    ];

    [Theory]
    [MemberData(nameof(Shipped))]
    public void The_games_of_the_shipped_experiments_conform(string experiment)
    {
        // A study at true costs has no players to keep a contract with, so its largest firm is given a seat.
        var variants = new Lab().Load(experiment).Variants;
        if (variants.All(variant => variant.Players.Count == 0))
        {
            variants = new Lab().Load(experiment, "offers={largest: 1}").Variants;
        }

        // One variant of each rule is enough.
        var played = variants.Where(v => v.Players.Count > 0).DistinctBy(v => (v.MarketName, v.RuleName)).ToList();
        Assert.NotEmpty(played);
        foreach (var variant in played)
        {
            using var game = variant.CreateGame();
            Assert.Empty(Conformance.Check(game));
        }
    }

    [Theory]
    [InlineData(
        "{case: {base: thirty-bus, periods: 96}, market: {demand_noise: 0.1, price_levels: 4}, offers: {vary: steps}}")]
    [InlineData(
        "{case: {base: three-bus, load_scale: [1, 0.5, 1], generators: [{name: G2, ramp_up_mw_per_hour: 20}]}}")]
    [InlineData("{market: {type: logit}}")]
    public void Other_games_conform(string yaml)
    {
        using var game = Studies.Variant(yaml, ExtendedLab.Create()).CreateGame();

        Assert.Empty(Conformance.Check(game));
    }

    [Fact]
    public void An_environment_that_breaks_the_contract_is_told_how()
    {
        var faults = Conformance.Check(new Careless());

        Assert.Equal(3, faults.Count);
        Assert.Contains(faults, fault => fault.Contains("outside its space"));
        Assert.Contains(faults, fault => fault.Contains("terminated or truncated"));
        Assert.Contains(faults, fault => fault.Contains("another episode"));
    }

    // It never ends, and shows a count that it never resets.
    private sealed class Careless : IEnvironment
    {
        private int _steps;

        public IReadOnlyList<Player> Players { get; } = [new("A", new BoxSpace(1, 0, 1), new DiscreteSpace(2))];

        public int StepsPerEpisode => 3;

        public StepResult Reset(long seed) => Step([]);

        public StepResult Step(double[][] actions) => new(Players) { Observations = { [0] = [_steps++] } };
    }
}
