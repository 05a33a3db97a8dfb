using BidLab.Environments;
using BidLab.Environments.Blocks;
using BidLab.Environments.Commitment;
using BidLab.Environments.Reserve;
using BidLab.Environments.Rolling;
using BidLab.Environments.Spot;
using BidLab.Markets;
using BidLab.Markets.Cases;
using BidLab.Markets.Clearing;
using BidLab.Markets.Files;

namespace BidLab.Tests.Clearing;

/// <summary>Random cases that can be served by construction, so that any refusal is a solver's fault.</summary>
public class EveryMarketTests
{
    private const double ToleranceMw = 1e-4;

    [Theory]
    [InlineData("spot", 100)]
    [InlineData("commitment", 40)]
    [InlineData("rolling", 60)]
    [InlineData("reserve", 60)]
    [InlineData("blocks", 40)]
    public void A_valid_case_is_cleared_within_its_limits(string market, int cases) =>
        ClearAll(market, Enumerable.Range(0, cases));

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("spot", 1500)]
    [InlineData("commitment", 500)]
    [InlineData("rolling", 700)]
    [InlineData("reserve", 700)]
    [InlineData("blocks", 400)]
    public void Thousands_of_valid_cases_are_cleared_within_their_limits(string market, int cases) =>
        ClearAll(market, Enumerable.Range(100, cases));

    private static void ClearAll(string market, IEnumerable<int> seeds)
    {
        var faults = new List<string>();
        foreach (var seed in seeds)
        {
            var system = CaseReader.Parse(new RandomDays(seed).Case(market));
            try
            {
                var cleared = Design(market, seed).Clear(system, new Inputs());
                faults.AddRange(Faults(system, cleared).Take(1).Select(fault => $"seed {seed}: {fault}"));
            }
            catch (SolveException error)
            {
                faults.Add($"seed {seed}: {error.Message}");
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    private static Market Design(string market, int seed) => market switch
    {
        "spot" => new SpotMarket(),
        "commitment" => new CommitmentMarket { JumpToMinimum = seed % 2 == 0 },
        "rolling" => new RollingMarket { LookAhead = 1 + (seed % 4) },
        "reserve" => new ReserveMarket { Spill = true, Model = (ReserveModel)(seed % 4 / 3) },
        _ => new BlocksMarket(),
    };

    private static IEnumerable<string> Faults(Case system, ClearingResult cleared)
    {
        foreach (var (t, period) in cleared.Periods.Index())
        {
            if (!period.Prices.All(price => double.IsFinite(price) && price <= system.ValueOfLostLoad + 1e-6))
            {
                yield return $"the prices in period {t + 1} reach {period.Prices.Max()}";
            }

            if (system.Lines.Zip(period.FlowsMw).Any(line => Math.Abs(line.Second) > line.First.LimitMw + ToleranceMw))
            {
                yield return $"a line is overloaded in period {t + 1}";
            }

            var outputs = system.Generators.Zip(period.DispatchMw);
            if (outputs.Any(unit => unit.Second < -ToleranceMw || unit.Second > unit.First.UpperMw(t) + ToleranceMw))
            {
                yield return $"a unit is outside its limits in period {t + 1}";
            }
        }
    }
}
