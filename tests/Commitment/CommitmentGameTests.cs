using BidLab.Environments;
using BidLab.Environments.Results;
using BidLab.Markets;
using BidLab.Training;

namespace BidLab.Tests.Commitment;

public sealed class CommitmentGameTests : IDisposable
{
    private const string TwoBuses = """
        case:
          lines: [{from: 1, to: 2, x: 0.1, limit_mw: 50}]
          generators:
            - {name: G1, bus: 1, marginal_cost: 10, max_mw: 200}
            - {name: G2, bus: 2, marginal_cost: 30, max_mw: 200}
          loads: [{name: D, bus: 2, mw: 100}]
        market:
          type: commitment
          contracts: [{seller: G1, buyer: D, mw: 50, strike: 25}, {seller: G2, mw: 50, strike: 25}]
        agents: truthful
        """;

    // The price is 0.1 (300 - wind sold). Selling q of 100 MW a day ahead earns 0.1 (300 - q) q + 20 (100 - q).
    private const string Wind = """
        case:
          value_of_lost_load: 1000
          generators:
            - {name: Gas, marginal_cost: 0, marginal_cost_slope: 0.1, max_mw: 500}
            - {name: Wind, marginal_cost: 0, max_mw: 400, availability: 0.25}
          loads: [{mw: 300}]
        market: {type: commitment, commit_on: costs, bids: quantities, forecast_error: {units: {Wind: {deviation: 0}}}}
        settlement: {rule: deviation}
        agents: truthful
        """;

    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData("contract-volume", 1250, 1250)]
    [InlineData("contract-for-difference", 750, 1250)]
    public void The_cleared_two_bus_example_pays_what_it_says(string rule, double first, double second)
    {
        using var game = Create(TwoBuses, $"settlement.rule={rule}");
        game.Reset(0);

        var rewards = game.Step([[1], [1]]).Rewards;

        Assert.Equal(first - 500, rewards[0], 6);
        Assert.Equal(second - 1500, rewards[1], 6);
    }

    [Fact]
    public void Cover_contracts_a_share_of_the_truthful_output_at_the_mean_price()
    {
        using var game = Create(
            TwoBuses, "market.contracts=[]", "market.cover.share=0.8", "settlement=contract-volume");
        game.Reset(0);

        Assert.Equal((40 * 30) + (10 * 10) - 500, game.Step([[1], [1]]).Rewards[0], 6);
    }

    [Theory]
    [InlineData("offers", 0)]
    [InlineData("costs", 1)]
    public void A_high_offer_loses_its_commitment_only_if_units_are_committed_on_offers(string basis, double starts)
    {
        using var game = Create(
            """
            case:
              generators:
                - {name: A, marginal_cost: 10, min_mw: 20, max_mw: 100, startup_cost: 100}
                - {name: B, marginal_cost: 20, max_mw: 100}
              loads: [{mw: 50}]
            market: {type: commitment}
            offers: {players: [A]}
            agents: truthful
            """,
            $"market.commit_on={basis}");

        Assert.Equal(starts, Metric(Play(game, 3), "starts"));
    }

    [Theory]
    [InlineData(1.0, 250)]
    [InlineData(1.2, 90)]
    [InlineData(1.5, 0)]
    public void A_penalty_shrinks_the_gain_from_withholding_wind(double factor, double gain)
    {
        // Withholding w gains 0.1 w (100 - w) - 20 (factor - 1) w.
        using var game = Create(Wind, $"settlement.penalty_factor={factor}");

        var truthful = Assert.Single(Play(game, 1).Players);

        Assert.Equal(2000, truthful.Profit, 6);
        Assert.Equal(gain, truthful.BestResponseGain, 3);
    }

    [Fact]
    public void Forecast_errors_give_deviations_and_penalties_of_the_expected_size()
    {
        using var game = Create(
            Wind,
            "market.forecast_error.units.Wind.deviation=0.2",
            "market.evaluation_draws=400",
            "settlement.penalty_factor=2");

        var result = game.Evaluate((_, actions) => actions[0][0] = 1, 0, Detail.Full);

        // The mean size of a normal error is sqrt(2 / pi) standard deviations.
        Assert.InRange(Metric(result, "deviation_mwh"), 14.5, 17.5);
        Assert.Equal(Metric(result, "penalties"), Metric(result, "operator_surplus"), 6);

        // An error of e pays |e| (20 - 0.1 e) more, whose second term has a mean of 0 and a standard error of 3.5.
        Assert.Equal(20 * Metric(result, "deviation_mwh"), Metric(result, "penalties"), 10.0);
    }

    [Fact]
    public void A_store_can_save_a_start_and_its_profit_counts_its_charging()
    {
        // It buys 10 MWh at 12 and sells 6.4 at 20.36, which spares the peaker's start.
        using var game = Create(
            """
            case:
              generators:
                - {name: Base, marginal_cost: 10, marginal_cost_slope: 0.1, max_mw: 105}
                - {name: Peaker, marginal_cost: 30, min_mw: 5, max_mw: 50, startup_cost: 1000}
              storage: [{name: S, power_mw: 10, capacity_mwh: 10, efficiency: 0.8, initial_mwh: 0, marginal_cost: 1}]
              loads: [{mw: [10, 110]}]
            market: {type: commitment}
            offers: {players: [S]}
            agents: truthful
            """);

        var result = Play(game, 1);

        Assert.Equal(0, Metric(result, "starts"));
        Assert.Equal((6.4 * 20.36) - 120 - 6.4, result.Players[0].Profit, 6);
    }

    [Fact]
    public void An_episode_depends_on_nothing_before_it()
    {
        double Last(params double[] quantities)
        {
            using var game = Create(Wind, "market.forecast_error.load.deviation=0.05");
            var reward = 0.0;
            foreach (var quantity in quantities)
            {
                game.Reset((long)(10 * quantity));
                reward = game.Step([[quantity]]).Rewards[0];
            }

            return reward;
        }

        Assert.Equal(Last(0.7), Last(1.5, 0.2, 0.7));
    }

    [Theory]
    [InlineData("market.contracts[1].seller=G9", "the seller of contract C1 is 'G9'")]
    [InlineData("market.bids=quantities", "no player has a quantity to bid")]
    [InlineData("market.forecast_error.load.deviation=0.1", "value_of_lost_load")]
    [InlineData("market.forecast_error.units.wind.deviation=0.1", "no unit or technology")]
    [InlineData("settlement.reference_node=7", "'7', which has no price")]
    [InlineData("settlement.interval_minutes=15", "must be a multiple")]
    public void A_setup_that_makes_no_sense_is_refused_when_it_is_read(string set, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Create(TwoBuses, set)).Message);

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_wind_farm_learns_to_sell_half_its_forecast_as_theory_says()
    {
        var experiment = new Lab().Load(
            _folder.Write("wind.yaml", Wind), "agents=maddpg", "seeds=1", "training={episodes: 600, curve_points: 0}");

        var outcome = Assert.Single(experiment.Run(_folder.PathOf("run"), new RunOptions { Jobs = 1 }));

        Assert.InRange(outcome.Evaluation.Players[0].MeanAction[0], 0.45, 0.55);
    }

    public void Dispose() => _folder.Dispose();

    private static Evaluation Play(Game game, double action) =>
        game.Evaluate((_, actions) => actions[0][0] = action, 0, Detail.Full);

    private static double Metric(Evaluation result, string key) =>
        result.Metrics.Single(value => value.Metric.Key == key).Value.Value;

    private Game Create(string yaml, params string[] overrides) =>
        new Lab().Load(_folder.Write("study.yaml", yaml), overrides).Variants[0].CreateGame();
}
