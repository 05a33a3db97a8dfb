using BidLab.Markets;
using BidLab.Training.Statistics;
using MathNet.Numerics.Distributions;

namespace BidLab.Tests.Statistics;

public class PairedComparisonTests
{
    [Fact]
    public void Students_sleep_data_give_the_textbook_interval_and_probability()
    {
        // Student (1908): a difference of 1.58 hours, in 0.7001 to 2.4599, with a two-sided p of 0.002833.
        var comparison = PairedComparison.Of(
            BySeed(1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4),
            BySeed(0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0, 2));

        Assert.Equal(0.7001, comparison.Difference.Low, 4);
        Assert.Equal(2.4599, comparison.Difference.High, 4);
        Assert.Equal(1 - (0.002833 / 2), comparison.ProbabilityHigher.Value, 6);
        Assert.True(comparison.IsClear);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(5)]
    [InlineData(20)]
    public void The_intervals_cover_the_truth_93_to_97_times_in_100(int seeds)
    {
        const int Trials = 3000;
        var random = new Rng(seeds);
        var (means, differences) = (0, 0);
        for (var trial = 0; trial < Trials; trial++)
        {
            // Both designs meet the same luck, and the second is better by 2.
            double[] luck = [.. Normal.Samples(random, 100, 10).Take(seeds)];
            var (baseline, design) = (Noisy(0), Noisy(2));
            means += Covers(Estimate.Of(baseline), 100);
            differences += Covers(PairedComparison.Of(BySeed(design), BySeed(baseline)).Difference, 2);

            double[] Noisy(double shift) => [.. luck.Select(value => value + Normal.Sample(random, shift, 1))];
        }

        Assert.InRange(means / (double)Trials, 0.93, 0.97);
        Assert.InRange(differences / (double)Trials, 0.93, 0.97);
    }

    [Fact]
    public void Only_seeds_that_both_designs_finished_count_and_two_are_too_few()
    {
        var comparison = PairedComparison.Of(BySeed(5, double.NaN, 9, 100), BySeed(4, 4, 6));

        Assert.Equal((2, 2), (comparison.Difference.Count, comparison.Difference.Mean));
        Assert.Null(comparison.ProbabilityHigher);
        Assert.False(comparison.IsClear);
    }

    [Fact]
    public void Rounding_is_a_tie_and_not_a_certain_win()
    {
        var comparison = PairedComparison.Of(BySeed(0.1 + 0.2, 0.1 + 0.2, 0.1 + 0.2), BySeed(0.3, 0.3, 0.3));

        Assert.True(comparison.IsTie);
        Assert.Null(comparison.ProbabilityHigher);
    }

    private static int Covers(Estimate estimate, double truth) =>
        estimate.Low <= truth && truth <= estimate.High ? 1 : 0;

    private static Dictionary<int, double> BySeed(params double[] values) => values.Index().ToDictionary();
}
