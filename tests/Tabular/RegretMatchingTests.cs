using BidLab.Markets;
using BidLab.Tests.Games;
using Extension;
using static BidLab.Tests.Games.Studies;

namespace BidLab.Tests.Tabular;

public class RegretMatchingTests
{
    private const string Agents = "\nagents: regret-matching\ntraining: ";

    [Fact]
    public void It_stands_just_under_a_truthful_rival_and_at_the_cap_when_pivotal()
    {
        // For 50 MW A undercuts B's 30.37. For 120 MW it sells the 60 that B cannot, at the cap.
        var learned = Train("""
            case:
              generators: [{name: A, marginal_cost: 20, max_mw: 100}, {name: B, marginal_cost: 30.37, max_mw: 60}]
              loads: [{mw: [50, 120]}]
            offers: {prices: [0, 100], players: [A]}
            """ + Agents + "{episodes: 1500}");

        Assert.Equal((50 * 10.37) + (60 * 80), learned.Profits()[0], 3.0);
    }

    [Fact]
    public void A_firm_with_two_units_learns_to_withhold_with_one_of_them()
    {
        // Raising both sells 30 MW at 100. Raising the dear one sells 20 MW at a cost of 10, and 10 MW at 30.
        var learned = Train("""
            case:
              generators:
                - {owner: F, marginal_cost: 10, max_mw: 20}
                - {owner: F, marginal_cost: 30, max_mw: 40}
                - {name: Fringe, marginal_cost: 35, max_mw: 50}
              loads: [{mw: 80}]
            offers: {prices: [0, 100], players: [F]}
            """ + Agents + "{episodes: 300}");

        Assert.Equal((20 * 90) + (10 * 70), learned.Profits()[0], 10.0);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void Firms_that_offer_steps_come_near_an_equilibrium()
    {
        var yaml = Equilibria.FlatOfferTests.Duopoly(20, 20, 50, 50)
            .Replace("{prices", "{vary: steps, steps: 2, prices", StringComparison.Ordinal);

        Assert.InRange(Train(yaml + Agents + "{episodes: 1500}").NashGap.Value, 0, 0.03);
    }

    [Fact]
    public void It_plays_an_outside_game_of_one_stage()
    {
        var learned = Train("market: {type: logit}" + Agents + "{episodes: 5}", ExtendedLab.Create());

        Assert.Equal(1.47293, learned.Metric("mean_price").Value, 0.02);
    }

    [Theory]
    [InlineData("commitment")]
    [InlineData("rolling")]
    [InlineData("reserve")]
    [InlineData("blocks")]
    public void It_learns_its_best_offer_in_every_market_that_clears_a_day(string market)
    {
        // A is pivotal for 60 MW in each of two hours, so its best offer is its highest: three times its cost.
        var learned = Train($$"""
            case:
              generators: [{name: A, marginal_cost: 20, max_mw: 100}, {name: B, marginal_cost: 25, max_mw: 60}]
              loads: [{mw: [120, 120]}]
            market: {{market}}
            offers: {players: [A]}
            """ + Agents + "{episodes: 60}");

        Assert.Equal(2 * 60 * 40, learned.Profits()[0], 50.0);
    }

    [Fact]
    public void A_reloaded_team_goes_on_exactly_while_its_situations_are_being_cut()
    {
        var variant = Variant("case: {base: five-bus, load_scale: [0.6, 0.8, 1]}\noffers: {vary: steps, steps: 2}"
            + Agents + "{episodes: 20}");
        IReadOnlyList<byte[]> Play(int from, int to, IReadOnlyList<byte[]> saved)
        {
            using var game = variant.CreateGame();
            using var agents = variant.CreateAgents(game.Players, seed: 0);
            agents.Load(saved ?? agents.Save());
            var runner = agents.RunnerOn(game);
            for (var episode = from; episode < to; episode++)
            {
                runner.Train(episode);
            }

            return agents.Save();
        }

        Assert.Equal(Play(0, 20, null), Play(3, 20, Play(0, 3, null)));
    }

    [Fact]
    public void A_discount_is_refused()
    {
        var variant = Variant("{case: three-bus, agents: {algorithm: regret-matching, discount: 0.9}}");

        var error = Assert.Throws<InputException>(() => variant.CreateAgents(variant.Players, 0));

        Assert.Contains("agents.discount", error.Message, StringComparison.Ordinal);
    }
}
