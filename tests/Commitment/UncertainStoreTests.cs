using BidLab.Tests.Games;

namespace BidLab.Tests.Commitment;

public class UncertainStoreTests
{
    [Fact]
    public void An_error_in_what_a_store_can_discharge_raises_the_cost()
    {
        // As forecast, 50 MWh at 10 replace 50 at 100, and the day costs 2,500. With less power some are not replaced.
        static double Cost(string errors)
        {
            using var game = Studies.Game($$"""
                case:
                  value_of_lost_load: 1000
                  generators: [{marginal_cost: 10, max_mw: 150}, {marginal_cost: 100, max_mw: 100}]
                  loads: [{mw: [50, 200]}]
                  storage: [{name: S, power_mw: 50, capacity_mwh: 100, efficiency: 1}]
                market: {type: commitment, forecast_error: {units: {{errors}} } }
                offers: {players: []}
                """);
            return game.Hold().Metric("production_cost").Value;
        }

        Assert.Equal(2500, Cost("{}"), 1e-6);
        Assert.InRange(Cost("{S: {deviation: 0.3}}"), 2501, 7000);
    }
}
