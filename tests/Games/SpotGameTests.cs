using BidLab.Environments;
using BidLab.Environments.Spot;
using BidLab.Environments.Stages;
using BidLab.Markets;
using BidLab.Markets.Cases.Reading;
using static BidLab.Tests.Games.Studies;

namespace BidLab.Tests.Games;

public class SpotGameTests
{
    // A monopolist with cost 10 + q facing the price 100 - q.
    private const string Monopoly =
        "case: {generators: [{marginal_cost: 10, marginal_cost_slope: 1, max_mw: 90}], "
        + "loads: [{max_price: 100, price_slope: 1}]}";

    [Theory]
    [InlineData("{vary: intercept}", 2, 40)]
    [InlineData("{vary: intercept, prices: [0, 100]}", 30, 35)]
    [InlineData("{vary: slope}", 3, 22.5)]
    [InlineData("{vary: markup}", 2, 80 / 3.0)]
    public void An_action_sets_the_offer(string offers, double action, double soldMw)
    {
        using var game = Game($"{Monopoly}\noffers: {offers}");

        var profit = (soldMw * (100 - soldMw)) - (10 * soldMw) - (soldMw * soldMw / 2);
        Assert.Equal(profit, game.Hold([action]).Players[0].Profit, 1e-6);
    }

    [Theory]
    [InlineData("{vary: intercept, range: [0, 9]}")]
    [InlineData("{vary: slope}")]
    [InlineData("{vary: markup}")]
    public void A_monopolists_best_response_earns_the_monopoly_profit(string offers)
    {
        using var game = Game($"{Monopoly}\noffers: {offers}");

        var player = game.Hold([1]).Players[0];

        // 100 - 2 q = 10 + q gives 30 MW at a price of 70.
        Assert.Equal(1350, player.Profit + player.BestResponseGain, 1e-6);
    }

    [Fact]
    public void Steps_rise_by_shares_of_the_room_left_and_their_gap_is_a_lower_bound()
    {
        using var game = Game($"{Monopoly}\noffers: {{vary: steps, steps: 3, prices: [0, 100]}}");

        // Steps of 30 MW at 20, 60 and 70: the second is marginal, at 40 MW.
        var evaluation = game.Hold([20, 0.5, 0.25]);

        AssertNear([20, 60, 70], evaluation.Players[0].MeanAction);
        var monopolist = evaluation.Players[0];
        AssertNear([(40 * 60) - 400 - 800, 1350 - 1200], [monopolist.Profit, monopolist.BestResponseGain], 1e-4);
        Assert.True(evaluation.GapIsLowerBound);
    }

    [Fact]
    public void A_firm_earns_from_all_its_units_and_market_power_is_measured_by_firm()
    {
        using var game = Game(
            """
            case:
              generators:
                - {owner: Big, marginal_cost: 10, max_mw: 60}
                - {owner: Big, marginal_cost: 20, max_mw: 60}
                - {owner: Small, marginal_cost: 30, max_mw: 20}
              loads: [{mw: 100}]
            """);

        // Big's second unit sets the price at 40 and sells 20 MW.
        var evaluation = game.Hold([1, 2], [1]);

        Assert.Equal(["Big", "Small"], game.Players.Select(player => player.Name));
        AssertNear([(60 * 30) + (20 * 20), 20 * 10], evaluation.Profits());
        AssertNear(
            [1 - (1600 / 4000.0), (80 * 80) + (20 * 20), 0.2, 20 * 10],
            new[] { "lerner_index", "hhi", "residual_supply_index", "welfare_loss" }
                .Select(key => evaluation.Metric(key).Value));
    }

    [Fact]
    public void Welfare_is_the_area_between_demand_and_cost()
    {
        using var game = Game(Monopoly);

        Assert.Equal(90 * 45 / 2.0, game.Hold([1]).Metric("welfare").Value, 1e-6);
    }

    [Fact]
    public void An_episode_is_truncated_and_never_terminated()
    {
        using var game = Game("case: thirty-bus-day");
        double[][] actions = [.. game.Players.Select(player => player.ActionAtMarkup(1))];

        game.Reset(0);
        var ends = Enumerable.Range(0, 24)
            .Select(_ => game.Step(actions))
            .Select(step => (step.Terminated, step.Truncated))
            .ToList();

        Assert.Equal([.. Enumerable.Repeat((false, false), 23), (false, true)], ends);
        Assert.Throws<InvalidOperationException>(() => game.Step(actions));
    }

    [Fact]
    public void A_rivals_offer_that_moves_no_price_is_not_seen()
    {
        using var game = Game(
            """
            case:
              generators: [{marginal_cost: 10, max_mw: 50}, {marginal_cost: 40, max_mw: 90}]
              loads: [{mw: 100}]
            """);
        double[] SeenBySecond(double firstAction)
        {
            game.Reset(0);
            return [.. game.Step([[firstAction], [1.5]]).Observations[1]];
        }

        Assert.Equal(SeenBySecond(1), SeenBySecond(2));
        Assert.Equal(60, SeenBySecond(1)[^1], 1e-9);
    }

    [Fact]
    public void A_deviation_under_random_demand_cannot_see_the_draw()
    {
        using var game = Game($"{Monopoly}\nmarket: {{demand_noise: 0.2}}\noffers: {{range: [0, 9]}}");
        var factors = new DemandNoise(0.2).Quantiles;

        // With demand scaled by f, an intercept a sells q = (100 - a) / (1 + 1 / f) and earns (a - 10) q + q^2 / 2.
        double Expected(double a) =>
            factors.Select(f => (100 - a) / (1 + (1 / f))).Average(q => ((a - 10) * q) + (q * q / 2));
        var best = Enumerable.Range(0, 90_001).Max(i => Expected(i / 1000.0));
        var player = game.Hold([1]).Players[0];

        AssertNear([Expected(10), best], [player.Profit, player.Profit + player.BestResponseGain], 1e-5);
    }

    [Fact]
    public void Evaluation_days_are_held_out_from_training()
    {
        var (system, market) = (CaseReader.Parse("{base: three-bus, periods: 480}"), new SpotMarket());
        var calendar = market.CalendarOf(system);

        Assert.Equal((16, 4), (calendar.Training.Length, calendar.Evaluation.Length));
        Assert.Empty(calendar.Training.Intersect(calendar.Evaluation));
    }

    [Fact]
    public void A_store_earns_the_spread_and_its_gap_is_a_lower_bound()
    {
        using var game = Game(
            """
            case:
              generators: [{marginal_cost: 10, max_mw: 100}, {marginal_cost: 50, max_mw: 100}]
              loads: [{mw: [50, 150]}]
              storage: [{name: S, power_mw: 10, capacity_mwh: 40, efficiency: 0.9}]
            offers: {players: [S], prices: [0, 100]}
            """);

        var (trading, idle) = (game.Hold([5]), game.Hold([60]));

        AssertNear(
            [(8.1 * 50) - (10 * 10), 0, 305],
            [trading.Players[0].Profit, idle.Players[0].Profit, idle.Players[0].BestResponseGain]);
        Assert.Equal((50 * 10) + (150 * 50), trading.Metric("consumer_payment").Value, 1e-6);
        Assert.True(trading.GapIsLowerBound);
    }

    [Theory]
    [InlineData("{range: [3, 0]}", "offers.range")]
    [InlineData("{vary: slope, prices: [0, 9]}", "offers.prices")]
    [InlineData("{players: [G7]}", "G7")]
    public void Offers_that_make_no_sense_are_refused(string offers, string named) =>
        Assert.Contains(named, Assert.Throws<InputException>(() => Game($"case: three-bus\noffers: {offers}")).Message);

    [Theory]
    [InlineData("nodal", "intercept")]
    [InlineData("uniform", "markup")]
    [InlineData("pay-as-bid", "intercept")]
    [InlineData("fixed", "slope")]
    public void No_point_of_a_fine_grid_beats_the_best_response(string rule, string vary)
    {
        using var game = (StagedGame)Game($"{{case: cycling, settlement: {{rule: {rule}}}, offers: {{vary: {vary}}}}}");
        var (stage, rng) = (game.Stages(0)[0], new Rng(1));
        for (var trial = 0; trial < 12; trial++)
        {
            double[][] actions = [.. game.Players.Select(_ => new[] { 0.8 + rng.NextDouble() })];
            var player = trial % actions.Length;
            var best = BestResponse.Find(stage, actions, player, Detail.Full);

            double ProfitAt(double action)
            {
                actions[player][0] = action;
                return stage.Profits(actions)[player];
            }

            Assert.Equal(best.Profit, ProfitAt(best.Action[0]), 1e-3);
            Assert.True(Enumerable.Range(0, 1501).Max(i => ProfitAt(i / 500.0)) <= best.Profit + 1e-3);
        }
    }
}
