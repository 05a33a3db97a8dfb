using BidLab.Environments.Blocks;
using BidLab.Markets.Blocks;
using BidLab.Markets.Cases.Reading;
using BidLab.Markets.Files;
using BidLab.Markets.Grid;

namespace BidLab.Tests.Blocks;

/// <summary>A case cleared and settled at true costs, with its results by name.</summary>
internal sealed class Cleared
{
    public Cleared(string yaml, BlocksMarket design = null)
    {
        design ??= new BlocksMarket();
        var system = CaseReader.Parse(yaml);
        Market = design.Read(system, new Inputs());
        Settled = design.Settle(Market, new DcNetwork(system));
    }

    public BlockCase Market { get; }

    public BlockSettlement Settled { get; }

    public BlockOutcome Outcome => Settled.Outcome;

    public BlockMetrics Metrics => new(Settled, Market);

    public static void Near(double[] expected, IEnumerable<double> actual) =>
        Assert.Equal(expected, actual, (one, other) => Math.Abs(one - other) < 1e-5);

    public OrderResult Order(string name) => Settled.Orders.Single(result => result.Order.Name == name);

    public IEnumerable<double> Prices(int bus = 0) => Outcome.Periods.Select(period => period.Prices[bus]);

    public IEnumerable<double> Dispatch(int unit) => Outcome.Periods.Select(period => period.DispatchMw[unit]);

    public double Metric(string key) => Metrics.All().Single(value => value.Metric.Key == key).Value ?? double.NaN;
}
