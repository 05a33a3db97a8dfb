using BidLab.Training;
using BidLab.Training.Folders;
using BidLab.Training.Results;
using BidLab.Training.Runs;

namespace BidLab.Tests.Training;

/// <summary>Run folders of version 0.1.0. Every later version must open them, so they are never rewritten.</summary>
public sealed class FixtureTests
{
    private static readonly string Root = Path.Combine(SharedData.Repository, "tests", "Fixtures", "format-1");

    public static TheoryData<string> Algorithms => [.. Directory.GetDirectories(Root).Select(Path.GetFileName).Order()];

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void A_format_1_folder_opens_and_its_policies_make_the_offers_that_they_made_then(string algorithm)
    {
        using var scratch = new TempFolder();
        var folder = RunFolder.Open(Path.Combine(Root, algorithm));
        var then = folder.Read().Variants[0];

        var now = Reevaluation.Run(new Lab(), folder, [], scratch.PathOf("again"), new RunOptions()).Variants[0];

        Assert.Equal(algorithm, then.Players[0].Algorithm);
        Assert.Null(now.Runs[0].Failure);
        Assert.Equal(then.Players.Count, now.Runs[0].Evaluation.Players.Count);
        foreach (var (before, after) in then.Runs[0].Evaluation.Players.Zip(now.Runs[0].Evaluation.Players))
        {
            // Another processor may round single-precision sums in another way.
            Assert.Equal(before.MeanAction, after.MeanAction, (x, y) => Math.Abs(x - y) < 1e-4);
        }
    }

    [Fact]
    public void Metrics_added_since_do_not_make_saved_results_differ_but_other_figures_do()
    {
        using var scratch = new TempFolder();
        var folder = RunFolder.Open(Path.Combine(Root, "wolf-phc"));

        var again = Reevaluation.Run(new Lab(), folder, [], scratch.PathOf("again"), new RunOptions());

        Assert.True(Summary.Repeats(folder.Read(), again));
        Assert.False(Summary.Repeats(RunFolder.Open(Path.Combine(Root, "q-learning")).Read(), again));
    }
}
