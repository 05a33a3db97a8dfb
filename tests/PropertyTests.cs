using CsCheck;

namespace BidLab.Tests;

public class PropertyTests
{
    [Fact]
    public void A_property_that_holds_is_tried_on_the_same_seeds_in_every_run()
    {
        List<int> tried = [];

        Property.Holds(4, seed => seed, tried.Add);

        Assert.Equal([0, 1, 2, 3], tried);
    }

    [Fact]
    public void A_failure_is_reported_on_the_smallest_case_that_fails()
    {
        // Seed 0 has size 9, and sizes from 3 up fail.
        static int SizeOf(int seed) => 9 - (seed % 10);

        var error = Assert.Throws<CsCheckException>(
            () => Property.Holds(1, SizeOf, seed => Assert.True(SizeOf(seed) < 3, $"size {SizeOf(seed)}")));

        Assert.Equal("size 3", error.InnerException.Message);
    }
}
