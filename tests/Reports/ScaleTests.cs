using BidLab.Markets;
using BidLab.Reports.Content;
using BidLab.Reports.Drawing;

namespace BidLab.Tests.Reports;

public class ScaleTests
{
    [Fact]
    public void Any_values_lie_inside_their_axis_under_distinct_ticks()
    {
        var random = new Rng(1);
        for (var trial = 0; trial < 2000; trial++)
        {
            var centre = (random.NextDouble() - 0.3) * Math.Pow(10, random.Next(-6, 11));
            var spread = Math.Abs(centre) * Math.Pow(10, random.Next(-14, 3));
            double[] values = [centre, centre + spread, centre - (spread * random.NextDouble())];
            var axis = new Axis("Value", trial % 3 == 0 ? "%" : "") { Log = trial % 4 == 0, FromZero = trial % 5 == 0 };

            var scale = new Scale(axis, values, margin: 0.05);

            Assert.All(values, value => Assert.InRange(scale.Position(value), 0, 1));
            var ticks = scale.Ticks(7).Select(tick => tick.Text).ToList();
            Assert.InRange(ticks.Count, 2, 9);
            Assert.Distinct(ticks);
        }
    }
}
