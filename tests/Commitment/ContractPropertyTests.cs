using BidLab.Markets;
using BidLab.Markets.Contracts;

namespace BidLab.Tests.Commitment;

public class ContractPropertyTests
{
    private const int Periods = 6;
    private const int Sellers = 3;
    private const int Parties = 6;

    private static readonly ContractRule[] Rules =
    [
        new NodalContractRule { IntervalMinutes = 15, Average = PriceAverage.Volume },
        new ContractVolumeRule(),
        new ContractForDifferenceRule { ImbalanceFund = Allocation.All },
        new DeviationRule { PenaltyFactor = 1.25, ImbalanceFund = Allocation.Sellers },
    ];

    private static IEnumerable<Rng> Seeds => Enumerable.Range(0, 100).Select(seed => new Rng(seed));

    [Fact]
    public void The_order_of_contracts_never_changes_a_statement()
    {
        foreach (var rng in Seeds)
        {
            var trading = RandomTrading(rng, nodes: 3, withFinancial: true);
            var shuffled = trading.Contracts.ToArray();
            rng.Shuffle(shuffled);

            Assert.All(
                Rules, rule => Assert.Equal(Lines(trading, rule), Lines(trading with { Contracts = shuffled }, rule)));
        }
    }

    [Fact]
    public void Rounded_lines_and_the_funds_sum_to_exactly_zero()
    {
        foreach (var (rng, rule) in Seeds.SelectMany(rng => Rules.Select(rule => (rng, rule))))
        {
            var trading = RandomTrading(rng, nodes: 3, withFinancial: true);
            var lines = Lines(trading with { MakeWhole = [10.005m, 0, 7, 0, 0, 0] }, rule);

            Assert.All(lines, line => Assert.Equal(Math.Round(line.Amount, 2), line.Amount));
            Assert.Equal(0, lines.Sum(line => line.Amount));
        }
    }

    [Fact]
    public void The_mechanisms_differ_by_volume_times_nodal_less_reference_price_plus_the_rebate()
    {
        foreach (var trading in Seeds.Select(rng => RandomTrading(rng, nodes: 3, withFinancial: false)))
        {
            var volume = new Statements<decimal>(trading, new ContractVolumeRule());
            var difference = new Statements<decimal>(trading, new ContractForDifferenceRule());
            decimal Price(int party, int t) => trading.RealTimePrices[trading.Parties[party].Node.Value][t];
            var buyers = Enumerable.Range(Sellers, Parties - Sellers).ToList();
            decimal Reference(int t) =>
                buyers.Sum(b => trading.MeteredMwh[b][t] * Price(b, t)) / buyers.Sum(b => trading.MeteredMwh[b][t]);

            for (var seller = 0; seller < Sellers; seller++)
            {
                var located = trading.Contracts.Where(contract => contract.Seller == seller)
                    .Sum(contract => contract.Mwh.Select((mwh, t) => mwh * (Price(seller, t) - Reference(t))).Sum());
                var rebate = difference.Total(seller, Product.CongestionSurplus);

                Assert.Equal(0, Math.Round(difference.Total(seller) - volume.Total(seller) - located - rebate, 15));
            }
        }
    }

    [Fact]
    public void Without_congestion_the_mechanisms_agree()
    {
        foreach (var congested in Seeds.Select(rng => RandomTrading(rng, nodes: 3, withFinancial: true)))
        {
            var trading = congested with { RealTimePrices = [.. Enumerable.Repeat(congested.RealTimePrices[0], 3)] };
            var volume = new Statements<decimal>(trading, new ContractVolumeRule());
            var difference = new Statements<decimal>(trading, new ContractForDifferenceRule());

            Assert.All(
                Enumerable.Range(0, Parties),
                party => Assert.Equal(0, Math.Round(volume.Total(party) - difference.Total(party), 15)));
        }
    }

    [Fact]
    public void Each_share_of_a_fund_is_within_a_cent_of_its_exact_value()
    {
        foreach (var rng in Seeds)
        {
            var amount = rng.Next(-100_000, 100_000) / 100m;
            decimal[] weights = [.. Enumerable.Range(0, 9).Select(_ => (decimal)rng.Next(50)), 1];

            var shares = new Rounding(2, MidpointRounding.ToEven).Share(amount, weights);

            Assert.Equal(amount, shares.Sum());
            Assert.All(
                shares.Zip(weights),
                one => Assert.InRange(one.First - (amount * one.Second / weights.Sum()), -0.01m, 0.01m));
        }
    }

    private static List<(int Party, int? Period, string Item, decimal Amount)> Lines(
        Trading<decimal> trading, ContractRule rule)
    {
        var statements = new Statements<decimal>(trading, rule, new Rounding(2, MidpointRounding.AwayFromZero));
        var (all, lines) = (new List<(int, int?, string, decimal)>(), new List<StatementLine<decimal>>());
        for (var party = 0; party < Parties; party++)
        {
            statements.Write(party, lines);
            all.AddRange(
                lines.Select(line => (party, line.Period, $"{line.Product} {line.Contract?.Name}", line.Amount)));
        }

        return [.. all, .. statements.Funds.Select(fund => (-1, (int?)null, fund.Name, fund.Balance))];
    }

    private static Trading<decimal> RandomTrading(Rng rng, int nodes, bool withFinancial)
    {
        decimal[] Curve(int low, int high) =>
            [.. new int[Periods].Select(_ => rng.Next(low * 1000, high * 1000) / 1000m)];
        decimal[][] Curves(int count, int low, int high) => [.. new int[count].Select(_ => Curve(low, high))];
        int? Buyer() => rng.Next(5) == 0 ? null : rng.Next(Sellers, Parties);
        Party Party(int p) => new($"P{p}", p < Sellers ? Role.Seller : Role.Buyer, rng.Next(nodes));
        Contract<decimal> Contract(int c) => new($"C{c}", rng.Next(Sellers), Buyer(), Curve(0, 20), Curve(200, 400))
        {
            Kind = withFinancial && rng.Next(3) == 0 ? ContractKind.Financial : ContractKind.Physical,
        };

        return new Trading<decimal>
        {
            PeriodMinutes = 5,
            Hours = [.. Enumerable.Range(0, Periods).Select(t => t / 12.0)],
            Nodes = [.. Enumerable.Range(0, nodes).Select(node => $"N{node}")],
            Parties = [.. Enumerable.Range(0, Parties).Select(Party)],
            MeteredMwh = Curves(Parties, 1, 50),
            DayAheadMwh = Curves(Parties, 1, 50),
            RealTimePrices = Curves(nodes, -50, 600),
            DayAheadPrices = Curves(nodes, -50, 600),
            Contracts = [.. Enumerable.Range(0, rng.Next(2, 9)).Select(Contract)],
        };
    }
}
