using BidLab.Markets.Cases;
using BidLab.Markets.Files;

namespace BidLab.Training.Experiments;

/// <summary>A first experiment on a case, with offers and a learner that suit its costs.</summary>
internal static class Starter
{
    public const string DefaultCase = "three-bus";

    private const int MostFirms = 10;

    /// <summary>A learner that can mix if most of the units have flat costs, since equilibria then often do.</summary>
    public static string AlgorithmFor(IReadOnlyList<Generator> bidders) =>
        2 * bidders.Count(unit => unit.HasFlatCost) > bidders.Count ? "regret-matching" : "maddpg";

    /// <param name="system">The case.</param>
    /// <param name="name">Its built-in name, or its path from the experiment's folder.</param>
    public static string Text(Case system, string name)
    {
        var units = system.Generators.Where(unit => unit is { InService: true, MaxMw: > 0 }).ToList();
        var algorithm = AlgorithmFor(units);
        var largest = units.DistinctBy(unit => unit.Firm).Count() > MostFirms ? $", largest: {MostFirms}" : "";
        var bidding = algorithm == "maddpg"
            ? $$"""
                # Each seller offers the intercept of its supply curve at 0 to 3 times the true one.
                offers: {vary: intercept, range: [0, 3]{{largest}}}

                # With a discount of 0 each hour is a game of its own. Closer to 1, sellers can learn to collude.
                # Flat costs need a learner that can mix, such as regret-matching.
                agents: {algorithm: maddpg, discount: 0}
                """
            : $$"""
                # Each firm offers its units at 1 to 3 times their true cost.
                offers: {vary: markup, range: [1, 3], per: firm{{largest}}}

                # Flat costs invite undercutting, so equilibria are often mixed. This learner can mix.
                agents: {algorithm: regret-matching}
                """;
        return $$$"""
            # Run this with 'bidlab run FILE'. 'bidlab list' gives the names that can be chosen here.
            title: Nodal against pay-as-bid settlement

            # A built-in case, or a MATPOWER or YAML file. Paths are relative to this file.
            case: {{{YamlWriter.OneLine(new ScalarNode(default, name))}}}

            market: {type: spot}

            {{{bidding}}}

            # Each algorithm has a length of training that suits it. To set your own:
            # training: {episodes: 3000}

            seeds: 3

            # Each variant overrides any key above.
            variants:
              nodal: {settlement: {rule: nodal}}
              as-bid: {settlement: {rule: pay-as-bid}}

            # To run every variant at several values of a key:
            # sweep: {market.demand_noise: [0, 0.05, 0.1]}

            """;
    }
}
