using BidLab.Tests.Training;

namespace BidLab.Tests.Reports;

public class VerdictTests
{
    private const string Pivotal = """
        case:
          generators: [{name: A, marginal_cost: 20, max_mw: 100}, {name: B, marginal_cost: 30, max_mw: 60}]
          loads: [{mw: 50}]
        offers: {range: [1, 3]}
        seeds: 1

        """;

    [Fact]
    public void A_learner_beside_a_scripted_rival_has_converged_although_the_profile_is_no_equilibrium()
    {
        var call = Run("""
            case: three-bus
            agents: {algorithm: regret-matching, players: {G2: truthful}}
            training: {episodes: 100, curve_points: 1}
            seeds: 1
            """);

        Assert.Contains("learners converged, no equilibrium", call.Out, StringComparison.Ordinal);
        Assert.DoesNotContain("Not converged", call.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_lower_bound_is_not_called_an_equilibrium()
    {
        // Just under B's cost, A is at its best, and B can do nothing.
        var call = Run(Pivotal + "market: rolling\nagents: {algorithm: truthful, players: {A: "
            + "{algorithm: fixed-markup, markup: 1.4999}}}");

        Assert.Contains("little gain found", call.Out, StringComparison.Ordinal);
    }

    [Fact]
    public void A_small_player_far_from_its_best_response_is_named()
    {
        // At the cap of 90 the large one earns 60 on 999 MW. The small one offers 93, and forgoes 59 on 5 MW.
        var call = Run("""
            case:
              generators:
                - {name: Large, marginal_cost: 30, max_mw: 2000}
                - {name: Small, marginal_cost: 31, max_mw: 5}
                - {name: Base, marginal_cost: 1, max_mw: 1}
              loads: [{mw: 1000}]
            offers: {range: [1, 3]}
            agents: {algorithm: fixed-markup, markup: 3}
            seeds: 1
            """);

        Assert.Contains("far from its best response: Small could gain 295", call.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Learners_that_cannot_mix_are_told_of_those_that_can()
    {
        var call = Run(Equilibria.FlatOfferTests.Duopoly(20, 20, 50, 50)
            + "agents: q-learning\ntraining: {episodes: 50, curve_points: 1}\nseeds: 1");

        Assert.Contains("No pure equilibrium was found", call.Error, StringComparison.Ordinal);
        Assert.Contains("regret-matching", call.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("five-bus", "regret-matching")]
    [InlineData("thirty-bus", "maddpg")]
    public void A_new_experiment_gets_a_learner_that_suits_its_costs(string system, string algorithm)
    {
        using var folder = new TempFolder();

        Call.InProcess("new", folder.PathOf("study"), "--case", system);

        var variants = new BidLab.Training.Lab().Load(folder.PathOf("study.yaml")).Variants;
        Assert.All(variants, variant => Assert.Equal(algorithm, Assert.Single(variant.Teams).Name));
    }

    private static Call Run(string yaml)
    {
        using var folder = new TempFolder();
        return Call.InProcess("run", folder.Write("study.yaml", yaml), "--out", folder.PathOf("run"));
    }
}
