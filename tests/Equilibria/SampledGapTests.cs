using BidLab.Environments;
using BidLab.Tests.Games;
using static BidLab.Tests.Games.Studies;

namespace BidLab.Tests.Equilibria;

public class SampledGapTests
{
    private static readonly (double Cost, double Mw)[] Sellers = [(10, 60), (20, 40), (25, 50)];

    [Fact]
    public void Uniform_offers_have_the_gain_that_calculus_gives()
    {
        // Against a rival uniform on 0 to 100, p earns (p - 20) * (50 - 0.3 p): 1613.33 at 93.33, and 800 on average.
        using var game = Game(FlatOfferTests.Duopoly(20, 20, 50, 50));
        var uniform = new Strategy([new Choice([0], 1) { UpTo = [100] }]);

        var judged = game.Mix(uniform, uniform);

        AssertNear([800, 800], judged.Profits(), 2);
        Assert.InRange(2440.0 / 3 / 800, judged.NashGapLow.Value - 0.004, judged.NashGap.Value + 0.004);
        Assert.InRange(judged.NashGap.Value - judged.NashGapLow.Value, 0, 0.02);
    }

    [Fact]
    public void A_few_atoms_are_summed_exactly()
    {
        // At 60 the first sells 50 MW against 80, and 20 MW against 40: 1,400. Just under 80 it earns 2,100. The
        // second earns 1,000 at 40 and 1,200 at 80, and would earn 2,000 just under 60.
        using var game = Game(FlatOfferTests.Duopoly(20, 20, 50, 50));

        var judged = game.Mix(Strategy.Pure([60]), new Strategy([new([40], 0.5), new([80], 0.5)]));

        AssertNear([1400, 1100], judged.Profits());
        AssertNear([700, 900], judged.Players.Select(player => player.BestResponseGain), 1e-3);
        Assert.Equal(judged.NashGap, judged.NashGapLow);
        Assert.Equal(900 / 1100.0, judged.Metric("worst_player_gap").Value, 1e-6);
    }

    [Fact]
    public void Tables_hold_expectations()
    {
        using var game = Game(FlatOfferTests.Duopoly(20, 20, 50, 50));

        var tables = game.Mix(Strategy.Pure([60]), new Strategy([new([40], 0.25), new([80], 0.75)])).Tables;

        double[] Column(string table, string column) =>
            [.. tables.Single(one => one.Name == table).Rows.Select(row => row.Number(column))];
        AssertNear([42.5, 27.5], Column("dispatch", "dispatch_mw"));
        AssertNear([75], Column("prices", "price"));
        AssertNear([2550, 1700, 4250], Column("ledger", "amount"));
        AssertNear([3200 / 70.0, 4600 / 70.0], Column("price-distribution", "price").Distinct());
    }

    [Theory]
    [InlineData("pay-as-bid", 1)]
    [InlineData("pay-as-bid", 2)]
    [InlineData("nodal", 3)]
    [InlineData("uniform", 4)]
    public void The_gap_agrees_with_a_plain_merit_order_over_sampled_offers(string rule, int seed)
    {
        var random = new Random(seed);
        (double From, double To)[][] halves =
        [
            .. Sellers.Select(_ => Enumerable.Range(0, 2)
                .Select(_ => 25 + (50 * random.NextDouble()))
                .Select(from => (from, from + 5 + (20 * random.NextDouble())))
                .ToArray()),
        ];
        var units = string.Join(", ", Sellers.Select(one => $"{{marginal_cost: {one.Cost}, max_mw: {one.Mw}}}"));
        using var game = Game($$"""
            case: {generators: [{{units}}], loads: [{mw: 85}]}
            offers: {prices: [0, 100]}
            settlement: {{rule}}
            """);

        var judged = game.Mix(
            [.. halves.Select(own => new Strategy(own.Select(h => new Choice([h.From], 0.5) { UpTo = [h.To] })))]);

        var (profits, gains) = PlainEvaluator(halves, rule == "pay-as-bid");
        Assert.Equal(profits, judged.Profits(), (a, b) => Math.Abs(a - b) <= 0.01 * profits.Sum());
        Assert.InRange(gains.Sum() / profits.Sum(), judged.NashGapLow.Value - 0.01, judged.NashGap.Value + 0.01);
    }

    [Theory]
    [InlineData("commitment")]
    [InlineData("rolling")]
    [InlineData("reserve")]
    [InlineData("blocks")]
    [InlineData("spot")]
    public void A_narrow_peak_just_under_a_rival_is_found_in_every_market(string market)
    {
        // At true cost A sells 100 MW at B's 23. Just under C's 23.57 it sells 99 MW: 353.43 against 300 an hour.
        using var game = Game($$"""
            case:
              loads: [{mw: [101, 101]}]
              generators:
                - {name: A, marginal_cost: 20, max_mw: 100}
                - {name: B, marginal_cost: 23, max_mw: 2}
                - {name: C, marginal_cost: 23.57, max_mw: 200, ramp_up_mw_per_hour: 150, ramp_down_mw_per_hour: 150}
            market: {{market}}
            offers: {players: [A]}
            """);
        var truthful = game.Players[0].ActionAtMarkup(1);

        Assert.All([Detail.Quick, Detail.Full], detail => Assert.Equal(
            53.43 / 300, game.Evaluate((_, actions) => truthful.CopyTo(actions[0], 0), 0, detail).NashGap.Value, 1e-4));
    }

    private static (double[] Profits, double[] Gains) PlainEvaluator(
        (double From, double To)[][] halves, bool isPaidAsBid)
    {
        double Profit(double[] offers, int seller)
        {
            var (price, cheaperMw) = (0.0, new double[offers.Length]);
            for (var i = 0; i < offers.Length; i++)
            {
                for (var j = 0; j < offers.Length; j++)
                {
                    cheaperMw[i] += offers[j] < offers[i] ? Sellers[j].Mw : 0;
                }

                price = cheaperMw[i] < 85 ? Math.Max(price, offers[i]) : price;
            }

            var soldMw = Math.Clamp(85 - cheaperMw[seller], 0, Sellers[seller].Mw);
            return soldMw * ((isPaidAsBid ? offers[seller] : price) - Sellers[seller].Cost);
        }

        // Each seller's offers are sampled at 80 even quantiles, and every combination counts alike.
        double[][] samples =
        [
            .. halves.Select(own => own
                .SelectMany(h => Enumerable.Range(0, 40).Select(k => double.Lerp(h.From, h.To, (k + 0.5) / 40)))
                .ToArray()),
        ];
        double Expected(int seller, double price)
        {
            var (offers, sum) = (new double[3], 0.0);
            foreach (var next in samples[(seller + 1) % 3])
            {
                foreach (var last in samples[(seller + 2) % 3])
                {
                    (offers[seller], offers[(seller + 1) % 3], offers[(seller + 2) % 3]) = (price, next, last);
                    sum += Profit(offers, seller);
                }
            }

            return sum / (80 * 80);
        }

        double[] profits = [.. samples.Select((own, seller) => own.Average(price => Expected(seller, price)))];
        var peaks = profits.Select((_, seller) => Enumerable.Range(0, 201).Max(k => Expected(seller, k / 2.0)));
        return (profits, [.. peaks.Zip(profits, (peak, profit) => peak - profit)]);
    }
}
