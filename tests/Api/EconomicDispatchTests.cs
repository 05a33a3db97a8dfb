using BidLab.Environments;
using BidLab.Markets;
using BidLab.Markets.Cases;
using BidLab.Markets.Cases.Reading;
using BidLab.Markets.Grid;
using BidLab.Markets.Spot;
using BidLab.Training;

namespace BidLab.Tests.Api;

public class EconomicDispatchTests
{
    [Fact]
    public void OffersOfAnyShapeClearAsInTheGeneralSolverWhateverCameBefore()
    {
        var (system, rng) = (new Lab().LoadCase("thirty-bus"), new Rng(1));
        var dispatch = new EconomicDispatch(system);
        SupplyCurve Offer(Generator unit, bool stepped)
        {
            var (price, mw) = (10 + (20 * rng.NextDouble()), unit.MaxMw * rng.NextDouble());
            return stepped ? SupplyCurve.Steps((mw, price), (unit.MaxMw, 2 * price))
                : SupplyCurve.Linear(price, rng.Next(2) * rng.NextDouble());
        }

        for (var trial = 0; trial < 24; trial++)
        {
            SupplyCurve[] offers = [.. system.Generators.Select(unit => Offer(unit, stepped: trial % 6 > 2))];
            using var model = new SpotModel(system, new DcNetwork(system), offers);
            var (expected, cleared) = (model.TryClear()[0], dispatch.Clear(0, offers));

            Assert.Equal(expected.Prices, cleared.Prices, (a, b) => Math.Abs(a - b) < 1e-5);
            Assert.Equal(expected.DispatchMw, cleared.DispatchMw, (a, b) => Math.Abs(a - b) < 1e-5);
            Assert.Equal(new EconomicDispatch(system).Clear(0, offers).Prices, cleared.Prices);
        }
    }

    // The store levels the output at 500 MW. The offer is 0.2 q, and the true cost is 0.05 q^2 in each period.
    [Fact]
    public void AStoreClearsWithAllPeriodsAndNeverWithOne()
    {
        var system = new CaseDraft()
            .AddGenerator("G", "hub", maxMw: 1000, marginalCost: 0, ("marginal_cost_slope", 0.1))
            .AddLoad("Town", "hub", [200, 800])
            .Add("storage", ("name", "S"), ("power_mw", 1000), ("capacity_mwh", 1000), ("initial_mwh", 0))
            .Build();
        var dispatch = new EconomicDispatch(system);
        SupplyCurve[] offers = [system.Generators[0].MarginalCost(0).Times(2)];

        var cleared = dispatch.Clear(offers);

        Assert.All(cleared.Periods, period => Assert.Equal(500, Assert.Single(period.DispatchMw), 1e-4));
        Assert.All(cleared.Periods, period => Assert.Equal(100, period.Prices[0], 1e-4));
        Assert.Equal(25_000, cleared.Cost, 1e-2);
        Assert.Contains("link the periods", Assert.Throws<InputException>(() => dispatch.Clear(0, offers)).Message);
    }

    [Fact]
    public void OffersThatCannotBeClearedAreRefused()
    {
        var dispatch = new EconomicDispatch(new Lab().LoadCase("three-bus"));
        var flat = SupplyCurve.Linear(10);

        Assert.Throws<ArgumentException>(() => dispatch.Clear([flat]));
        Assert.Throws<ArgumentOutOfRangeException>(() => dispatch.Clear(1, [flat, flat]));
        Assert.Throws<ArgumentException>(() => SupplyCurve.Linear(10, slope: -1));
        Assert.Throws<ArgumentException>(() => SupplyCurve.Steps((10, 30), (20, 20)));
        Assert.Throws<ArgumentException>(() => flat.Times(double.PositiveInfinity));
    }

    [Fact]
    public void AnOutsideMarketThatReadsTheCaseAsksForOne()
    {
        using var temp = new TempFolder();
        var lab = new Lab().WithMarket<Reader>("reader", "Reads the case.");

        var error = Assert.Throws<InputException>(() => lab.Load(temp.Write("study.yaml", "market: reader")));

        Assert.Contains("'case' is missing", error.Message);
    }

    private sealed record Reader : Market
    {
        public override Game CreateGame(GameSetup setup) => throw new NotSupportedException($"{setup.Case.Periods}");
    }
}
