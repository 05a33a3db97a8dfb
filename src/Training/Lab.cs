using BidLab.Agents;
using BidLab.Environments;
using BidLab.Markets.Files;
using BidLab.Markets.Settlement;
using BidLab.Markets.Settlement.Spot;
using BidLab.Markets.Spot;
using BidLab.Training.Experiments;

namespace BidLab.Training;

/// <summary>The way into the library: the markets, rules and algorithms that experiments can name.</summary>
/// <example><code>
/// var lab = new Lab().WithAlgorithm&lt;MyBidder&gt;("mine", "My own bidder.");
/// var runs = lab.Load("study.yaml", "agents.algorithm=mine").Run("runs/mine");
/// </code></example>
public sealed record Lab
{
    internal Catalog<Market> Markets { get; private init; } = MarketCatalog.BuiltIn;

    internal Catalog<Algorithm> Algorithms { get; private init; } = AlgorithmCatalog.BuiltIn;

    internal Catalog<SettlementRule> SpotRuleCatalog { get; private init; } = SpotRules.BuiltIn;

    /// <summary>
    /// The settings that a run folder holds for each variant, if the experiment goes on with that folder. They stand in
    /// for today's defaults.
    /// </summary>
    internal MapNode? Saved { get; init; }

    /// <summary>This lab with one more choice for <c>market.type</c>.</summary>
    public Lab WithMarket<TMarket>(string name, string description)
        where TMarket : Market =>
        this with { Markets = Markets.With<TMarket>(name, description) };

    /// <summary>This lab with one more choice for <c>settlement.rule</c> in the spot market.</summary>
    public Lab WithSpotRule<TRule>(string name, string description)
        where TRule : SpotRule =>
        this with { SpotRuleCatalog = SpotRuleCatalog.With<TRule>(name, description) };

    /// <summary>This lab with one more choice for <c>agents.algorithm</c>.</summary>
    public Lab WithAlgorithm<TAlgorithm>(string name, string description)
        where TAlgorithm : Algorithm =>
        this with { Algorithms = Algorithms.With<TAlgorithm>(name, description) };

    /// <summary>Reads an experiment and checks every variant.</summary>
    /// <param name="experiment">A file, or the name of a built-in experiment.</param>
    /// <param name="overrides">Each is <c>KEY.PATH=VALUE</c>, as for <c>--set</c>.</param>
    /// <exception cref="Markets.InputException">The experiment, or a file that it names, cannot be used.</exception>
    public Experiment Load(string experiment, params IEnumerable<string> overrides) =>
        ExperimentReader.Read(this, experiment, overrides, only: []);

    internal Catalog<SettlementRule>? RulesOf(Market market) =>
        market.Rules == SpotRules.BuiltIn ? SpotRuleCatalog : market.Rules;

    /// <summary>Every rule, with the market that it settles.</summary>
    internal IEnumerable<(string Market, CatalogEntry Entry)> Rules() =>
        from market in Markets.Entries
        from rule in RulesOf((Market)Activator.CreateInstance(market.Type, nonPublic: true)!)?.Entries ?? []
        select (market.Name, rule);
}
