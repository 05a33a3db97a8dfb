using BidLab.Markets;
using BidLab.Tests.Solvers;
using BidLab.Training;

namespace BidLab.Tests.Reserve;

public class WarmReserveTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 8)];

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void The_bidding_study_settles_quickly_as_it_does_in_full(int variant)
    {
        using var game = new Lab().Load("reserve-bidding").Variants[variant].CreateGame();

        Assert.Equal(1, WarmGames.AssertAgreement(game, trials: 20, shareAtEnds: 0));
        Assert.InRange(WarmGames.AssertAgreement(game, trials: 60, shareAtEnds: 0.8), 0.5, 1);
        WarmGames.AssertThatResetForgets(game);
        WarmGames.AssertLinearWithinRegimes(game);
    }

    // The dearer unit sets the price, and holds the 10 MW each way at its own offer: 0.2 of its cost, times 2.
    [Fact]
    public void Without_scenarios_nothing_is_left_for_real_time()
    {
        using var folder = new TempFolder();
        var study = folder.Write("study.yaml", """
            case:
              generators: [{name: A, max_mw: 60, marginal_cost: 10}, {name: B, max_mw: 100, marginal_cost: 30}]
              loads: [{mw: 100}]
            market:
              type: reserve
              model: traditional
              requirement: 0.1
              reserve:
                reserve_cost_share: 0.2
                units: {A: {up_limit_mw: 0, down_limit_mw: 0}, B: {up_limit_mw: 20, down_limit_mw: 20}}
            agents: {algorithm: truthful}
            """);
        using var game = new Lab().Load(study).Variants[0].CreateGame();

        game.Reset(0);
        var rewards = game.Step([[1, 1], [1, 2]]).Rewards;

        Assert.Equal(60 * (30 - 10), rewards[0], 1e-6);
        Assert.Equal(20 * (12 - 6), rewards[1], 1e-6);
    }

    // Congested rings with stepped offers, a firm of two units, and shedding that is cheap enough to be used.
    [Theory]
    [MemberData(nameof(Seeds))]
    public void Random_cases_settle_quickly_as_they_do_in_full(int seed)
    {
        var rng = new Rng(seed);
        double Draw(double low, double high) => double.Lerp(low, high, rng.NextDouble());
        string ByBus(Func<int, string> entry) => string.Join(", ", Enumerable.Range(1, 4).Select(entry));
        string Line(int bus) => $"{{from: {bus}, to: {(bus % 4) + 1}, x: {Draw(0.1, 0.3)}, limit_mw: {Draw(25, 60)}}}";
        string Unit(int bus) => $"{{name: G{bus}, owner: F{Math.Min(bus, 3)}, bus: {bus}, max_mw: 120, "
            + $"cost_steps: [[50, {Draw(10, 30)}], [120, {Draw(30, 50)}]]}}";
        using var folder = new TempFolder();
        var study = folder.Write("study.yaml", $$"""
            case:
              period_minutes: 120
              lines: [{{ByBus(Line)}}]
              generators: [{{ByBus(Unit)}}]
              loads: [{{ByBus(bus => $"{{bus: {bus}, mw: [{Draw(30, 60)}, {Draw(30, 60)}]}}")}}]
            market:
              type: reserve
              model: {{(seed % 2 == 0 ? "scenario" : "traditional")}}
              spill: true
              reserve_range: [0.5, 3]
              reserve:
                shedding_price: 200
                ramp_share: 0.2
                scenarios:
                  - {probability: {{Draw(0.02, 0.2)}}, load_change: 0.1}
                  - {probability: {{Draw(0.02, 0.2)}}, load_change: -0.1, outages: [{{rng.Next(1, 5)}}]}
            offers: {vary: markup, range: [0.5, 2]}
            agents: {algorithm: truthful}
            """);
        using var game = new Lab().Load(study).Variants[0].CreateGame();

        Assert.InRange(WarmGames.AssertAgreement(game, trials: 15, shareAtEnds: 0.3), 0.8, 1);
    }
}
