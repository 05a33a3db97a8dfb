using BidLab.Environments;
using BidLab.Training;
using BidLab.Training.Experiments;
using Extension;

namespace BidLab.Tests.Games;

public class ConformanceTests
{
    // A game without players has nobody to keep a contract with, and one variant of each rule is enough.
    private static readonly Lazy<ILookup<string, Variant>> Shipped = new(() => BuiltInExperiments.Names
        .SelectMany(name => new Lab().Load(name).Variants
            .Where(variant => variant.Players.Count > 0)
            .DistinctBy(variant => (variant.MarketName, variant.RuleName)))
        .ToLookup(variant => variant.MarketName));

    public static TheoryData<string> Markets => [.. new Lab().Markets.Entries.Select(entry => entry.Name)];

    [Theory]
    [MemberData(nameof(Markets))]
    public void Every_market_has_shipped_games_and_they_conform(string market)
    {
        Assert.NotEmpty(Shipped.Value[market]);
        foreach (var variant in Shipped.Value[market])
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
