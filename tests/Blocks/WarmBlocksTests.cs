using BidLab.Markets;
using BidLab.Tests.Solvers;
using BidLab.Training;

namespace BidLab.Tests.Blocks;

public class WarmBlocksTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 12)];

    [Fact]
    public void The_bidding_study_settles_quickly_as_it_does_in_full()
    {
        using var game = new Lab().Load("blocks-bidding").Variants[0].CreateGame();

        Assert.Equal(1, WarmGames.AssertAgreement(game, trials: 20, shareAtEnds: 0));
        Assert.InRange(WarmGames.AssertAgreement(game, trials: 40, shareAtEnds: 0.8), 0.9, 1);
        WarmGames.AssertThatResetForgets(game);
        WarmGames.AssertLinearWithinRegimes(game);
    }

    // A congested triangle with units that may stop, reserve, a buy block, and players behind linked blocks.
    // In the last four, one of them owns a store.
    [Theory]
    [MemberData(nameof(Seeds))]
    public void Random_cases_settle_quickly_as_they_do_in_full(int seed)
    {
        var rng = new Rng(seed);
        double Draw(double low, double high) => double.Lerp(low, high, rng.NextDouble());
        string Two(double low, double high) => $"[{Draw(low, high)}, {Draw(low, high)}]";
        var store = seed < 8
            ? ""
            : "{name: S, owner: FA, bus: 2, power_mw: 15, capacity_mwh: 40, efficiency: 0.98, marginal_cost: 0.5}";
        using var folder = new TempFolder();
        var study = folder.Write("study.yaml", $$"""
            case:
              period_minutes: 120
              value_of_lost_load: 300
              lines:
                - {from: 1, to: 2, x: {{Draw(0.1, 0.3)}}, limit_mw: {{Draw(30, 70)}}}
                - {from: 2, to: 3, x: {{Draw(0.1, 0.3)}}, limit_mw: {{Draw(30, 70)}}}
                - {from: 3, to: 1, x: {{Draw(0.1, 0.3)}}}
              generators:
                - {name: A, owner: FA, bus: 1, max_mw: 120,
                   cost_steps: [[60, {{Draw(15, 30)}}], [120, {{Draw(30, 45)}}]]}
                - {name: B, owner: FB, bus: 2, min_mw: 20, max_mw: 90, marginal_cost: {{Draw(25, 50)}},
                   startup_cost: 300}
                - {name: C, owner: FC, bus: 3, max_mw: 80, marginal_cost: {{Draw(30, 60)}}, no_load_cost: 40}
                - {name: Wind, bus: 3, max_mw: 50, marginal_cost: 10, availability: {{Two(0.3, 1)}}}
              loads: [{bus: 2, mw: {{Two(50, 110)}}}, {bus: 3, mw: {{Two(50, 110)}}}]
              storage: [{{store}}]
              blocks:
                orders:
                  - {unit: Wind, type: flux, price: {{Draw(15, 35)}}}
                  - {name: top, party: FA, bus: 1, type: flux, mw: {{Two(5, 20)}}, price: {{Draw(30, 50)}}}
                  - {name: low, party: FB, bus: 2, type: flux, mw: {{Two(5, 20)}}, price: 15, parent: top}
                  - {name: mill, side: buy, bus: 1, type: sustaining, mw: 15, price: {{Draw(30, 60)}}, min_share: 0.5}
                  - {name: spot, party: FC, bus: 2, type: adjustment, mw: {{Two(5, 20)}}, price: {{Draw(30, 60)}}}
                reserve_up_share: {{0.1 * (seed % 2)}}
                regulation:
                  providers:
                    - {units: [A], capacity_price: {{Draw(2, 8)}}, mileage_price: {{Draw(1, 4)}}, mileage_ratio: 8}
                    - {units: [B], capacity_price: {{Draw(2, 8)}}, mileage_price: {{Draw(1, 4)}}, accuracy: 0.5}
            market:
              type: blocks
              mileage_price: {{(seed < 4 ? "highest-offer" : "marginal")}}
              regulation_range: [0.5, 3]
            offers: {vary: markup, range: [0.5, 2]}
            agents: {algorithm: truthful}
            """);
        using var game = new Lab().Load(study).Variants[0].CreateGame();

        Assert.InRange(WarmGames.AssertAgreement(game, trials: 12, shareAtEnds: 0.3), 0.8, 1);
    }
}
