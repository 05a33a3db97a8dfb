using BidLab.Environments;
using BidLab.Environments.Feeder;
using BidLab.Environments.Offers;
using BidLab.Environments.Results;
using BidLab.Markets.Cases.Reading;
using BidLab.Markets.Feeder;
using BidLab.Markets.Files;

namespace BidLab.Tests.Feeder;

internal static class Feeders
{
    /// <summary>Two hours on a lossless line: 100 kW of shared load at bus 2, where A has a plant of 60 kW.</summary>
    public const string Small = """
        periods: 2
        lines: [{from: 1, to: 2, x: 0.001}]
        loads: [{bus: 2, mw: 0.1}]
        feeder:
          parties: [{name: DNO, offer_range: [0.95, 1.15]}, {name: A, offer_range: [0.97, 1.12]}]
          tariff: [0.5, 1]
          upstream_price: 0.3
          feed_in_price: 0.2
          sites:
            - {owner: A, bus: 2, plant_kw: 60, cost: 0.1,
               storage: {power_kw: 20, capacity_kwh: 100, efficiency: 1, end_kwh: 0, cost: 0.05}}
        """;

    public static FeederGame Game(string yaml, string rule, FeederMarket market = null) =>
        (FeederGame)AnyGame(yaml, rule, market);

    /// <summary>The rule is a name, or a whole <c>settlement</c> block.</summary>
    public static Game AnyGame(string yaml, string rule, FeederMarket market = null)
    {
        var chosen = FeederRule.Catalog.Bind(Yaml.Parse(rule, "settlement"), "settlement");
        var setup = new GameSetup(CaseReader.Parse(yaml), new OfferSettings(), chosen, new Inputs());
        market ??= new FeederMarket();
        market.Admit(setup.Case, setup.Inputs);
        return market.CreateGame(setup);
    }

    /// <summary>Evaluates one action per player, the same in every period.</summary>
    public static Evaluation Play(this Game game, params double[][] actions) =>
        game.Evaluate((_, chosen) => actions.CopyTo(chosen, 0), 0, Detail.Full);

    public static double Metric(this Evaluation evaluation, string key) =>
        evaluation.Metrics.Single(metric => metric.Metric.Key == key).Value.Value;

    public static IReadOnlyList<ResultRow> Rows(this Evaluation evaluation, string table) =>
        evaluation.Tables.Single(one => one.Name == table).Rows;
}
