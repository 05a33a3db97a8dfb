using System.Text.Json.Nodes;
using BidLab.Cli;
using BidLab.Environments;
using BidLab.Training;

namespace BidLab.Tests.Blocks;

public class BlocksGameTests
{
    private const string Study = """
        case:
          generators:
            - {name: A, max_mw: 100, marginal_cost: 20}
            - {name: B, max_mw: 100, marginal_cost: 50}
            - {name: Wind, technology: wind, max_mw: 30, marginal_cost: 25}
          loads: [{mw: [150, 150]}]
          blocks:
            orders: [{unit: Wind, type: flux, price: 25}, {name: huge, type: flux, mw: 200, price: 1}]
            regulation: {providers: [{units: [A], capacity_price: 4, mileage_price: 2}]}
        market: blocks
        offers: {players: [A, Wind]}
        agents: {algorithm: truthful}
        training: {episodes: 0, curve_points: 0}
        seeds: 1
        """;

    // A sells 85 MW at 50. It is paid its offers for 15 MW each way, and upwards its declared margin on energy as well.
    [Theory]
    [InlineData(1, 1, 1, 1, (85 * 30) + (15 * 30), 30 * 25)]
    [InlineData(1, 3, 2, 1, (85 * 30) + (15 * 30) + (30 * (8 + 2)), 30 * 25)]
    [InlineData(2, 1, 1, 1, (85 * 30) + (15 * 10), 30 * 25)]
    [InlineData(1, 1, 1, 2.1, (85 * 30) + (15 * 30), 0)]
    public void Actions_set_energy_block_and_regulation_offers(
        double energy, double capacity, double mileage, double wind, double hourlyProfit, double windProfit)
    {
        using var folder = new TempFolder();
        using var game = new Lab().Load(folder.Write("study.yaml", Study)).Variants[0].CreateGame();

        game.Reset(0);
        var rewards = game.Step([[energy, capacity, mileage], [wind]]).Rewards;

        Cleared.Near([2 * hourlyProfit, 2 * windProfit], rewards);
    }

    // Alone in regulation, A gains most at its caps: 2 hours * 30 MW * (8 + 4).
    [Fact]
    public void A_run_finds_the_gain_from_marking_up_regulation_and_reports_the_market()
    {
        using var folder = new TempFolder();
        var study = folder.Write("study.yaml", Study.Replace("[A, Wind]", "[A], range: [1, 1.001]"));

        var exit = CommandLine.Run(
            ["run", study, "--out", folder.PathOf("run"), "--jobs", "1"],
            new Terminal(TextWriter.Null, TextWriter.Null));

        Assert.Equal(0, exit);
        var summary = JsonNode.Parse(File.ReadAllText(folder.PathOf("run/summary.json")));
        Assert.Equal(720, (double)summary["runs"][0]["players"][0]["best_response_gain"], 1.0);
        var page = File.ReadAllText(folder.PathOf("run/report.html"));
        string[] parts = ["Dispatch by technology", "Regulation mileage by provider", "Regulation prices", "huge"];
        Assert.All(parts, part => Assert.Contains(part, page));
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void On_the_fourteen_bus_system_hourly_orders_declare_the_most_welfare()
    {
        var figures = new Lab().Load("blocks").Variants.ToDictionary(variant => variant.Name, variant =>
        {
            using var game = variant.CreateGame();
            return game.Evaluate((_, _) => { }, 0, Detail.Quick).Metrics
                .ToDictionary(value => value.Metric.Key, value => value.Value);
        });

        Assert.Equal(["blocks-joint", "hourly-joint", "blocks-energy-only"], figures.Keys);
        Assert.True(figures["hourly-joint"]["declared_welfare"] >= figures["blocks-joint"]["declared_welfare"]);
        Assert.Equal(figures["blocks-joint"]["declared_welfare"], figures["blocks-energy-only"]["declared_welfare"]);
        Assert.Null(figures["blocks-energy-only"]["regulation_price"]);
        Assert.All(figures.Values, metrics => Assert.Equal(0, metrics["shed_mwh"].Value, 1e-6));
    }
}
