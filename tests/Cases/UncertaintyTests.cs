using BidLab.Environments.Results;
using BidLab.Markets;
using BidLab.Tests.Games;
using BidLab.Tests.Training;

namespace BidLab.Tests.Cases;

public class UncertaintyTests
{
    private const string System = """
        value_of_lost_load: 1000, loads: [{name: D, mw: [60, 140]}], generators: [
          {name: G, marginal_cost: 10, marginal_cost_slope: 0.1, max_mw: 400},
          {name: W1, technology: wind, marginal_cost: 1, max_mw: 40, availability: 0.5},
          {name: W2, technology: wind, marginal_cost: 1, max_mw: 40, availability: 0.5}]
        """;

    [Theory]
    [InlineData("spot", "demand_noise: 0.1", "errors: [{error: {deviation: 0.1, persistence: 0}}]")]
    [InlineData(
        "commitment",
        "forecast_error: {load: {deviation: 0.1}, units: {wind: {deviation: 0.2}, W1: {deviation: 0.4}}}",
        "errors: [{technology: wind, error: {deviation: 0.2}}, {error: {deviation: 0.1}}, "
        + "{unit: W1, error: {deviation: 0.4}}]")]
    [InlineData("rolling", "forecasts: [{load: D, actual_mw: 90}]", "errors: [{load: D, actual_mw: 90}]")]
    [InlineData("reserve", "reserve: {drawn: {deviation: 0.1}}", "errors: [{error: {deviation: 0.1}}]")]
    [InlineData(
        "reserve",
        "reserve: {scenarios: [{probability: 0.1, load_change: 0.2}]}",
        "scenarios: [{probability: 0.1, load_change: 0.2}]")]
    public void A_short_form_under_the_market_gives_what_the_case_does(string market, string shortForm, string block)
    {
        var stated = Play(market, "", block).Metrics;

        Assert.Equal(stated, Play(market, shortForm, "").Metrics);
        Assert.NotEqual(stated, Play(market, "", "").Metrics);
    }

    [Theory]
    [InlineData("spot")]
    [InlineData("commitment")]
    [InlineData("rolling")]
    public void One_error_means_the_same_in_each_market(string market)
    {
        var played = Play(market, "", "errors: [{error: {deviation: 0, bias: 0.1}}]");

        // Loads of 66 and 154 MW, of which wind serves 40 at 1. G's cost is 10 q + 0.05 q^2.
        var expected = (2 * 40) + (10 * (26 + 114)) + (0.05 * ((26 * 26) + (114 * 114)));
        Assert.Equal(expected, played.Metric("production_cost").Value, 1e-5);
    }

    [Theory]
    [InlineData("spot", "demand_noise: 0.1")]
    [InlineData("commitment", "forecast_error: {load: {deviation: 0.1}}")]
    [InlineData("rolling", "forecasts: [{load: D, actual_mw: 90}]")]
    [InlineData("reserve", "reserve: {drawn: {deviation: 0.1}}")]
    public void An_error_that_is_stated_twice_is_refused(string market, string shortForm)
    {
        var error = Assert.Throws<InputException>(() => Play(market, shortForm, "errors: [{error: {deviation: 0.1}}]"));

        Assert.Contains("covers this unit or load already", error.Message);
    }

    [Theory]
    [InlineData("{unit: W3, error: {deviation: 0.1}}", "no unit 'W3'")]
    [InlineData("{technology: wnd, error: {deviation: 0.1}}", "no technology 'wnd'")]
    [InlineData("{technology: wind, actual_mw: 3}", "actual_mw is that of one unit")]
    [InlineData("{technology: wind, load: D, error: {deviation: 0.1}}", "may name one unit, technology or load")]
    public void A_case_alone_is_checked_for_faulty_errors(string entry, string message)
    {
        using var folder = new TempFolder();

        var call = Call.InProcess(
            "validate", folder.Write("case.yaml", $"{{{System}, uncertainty: {{errors: [{entry}]}}}}"));

        Assert.Equal(2, call.Code);
        Assert.Contains(message, call.Error);
    }

    private static Evaluation Play(string market, string keys, string block)
    {
        using var game = Studies.Game(
            $"{{market: {{type: {market}, {keys}}}, offers: {{players: []}}, agents: truthful, "
            + $"case: {{{System}, uncertainty: {{{block}}}}}}}");
        return game.Hold();
    }
}
