using BidLab.Markets;
using BidLab.Markets.Cases;

namespace BidLab.Tests.Feeder;

public class StorageTests
{
    private static readonly Storage Battery =
        new(Power: 50, Capacity: 800, Floor: 120, Efficiency: 0.9, EndCharge: 400);

    [Fact]
    public void Energy_is_lost_on_the_way_in_and_on_the_way_out()
    {
        Assert.Equal(422.5, Battery.NextCharge(400, -50, 0.5), 1e-9);
        Assert.Equal(350, Battery.NextCharge(400, 45, 1), 1e-9);
    }

    [Fact]
    public void The_last_period_leaves_no_choice()
    {
        var (low, high) = Battery.PowerRange(382, periodsLeft: 1, periodHours: 1);

        Assert.Equal(-20, low, 1e-9);
        Assert.Equal(-20, high, 1e-9);
    }

    [Fact]
    public void No_wish_breaks_a_limit_or_the_end_of_day_charge()
    {
        var rng = new Rng(1);
        for (var trial = 0; trial < 500; trial++)
        {
            var floor = 100 * rng.NextDouble();
            var end = floor + (100 * rng.NextDouble());
            var storage = new Storage(
                80 * rng.NextDouble(), end + (100 * rng.NextDouble()), floor, 1 - (0.9 * rng.NextDouble()), end);
            var (charge, hours, bias) = (end, 0.25 * rng.Next(1, 9), 100 * rng.NextGaussian());
            for (var left = rng.Next(1, 30); left > 0; left--)
            {
                var (least, most) = storage.PowerRange(charge, left, hours);
                var power = Math.Clamp(bias + (60 * rng.NextGaussian()), least, most);
                charge = storage.NextCharge(charge, power, hours);

                Assert.InRange(power, -storage.Power, storage.Power);
                Assert.InRange(charge, floor - 1e-9, storage.Capacity + 1e-9);
            }

            Assert.Equal(end, charge, 1e-9);
        }
    }
}
