using BidLab.Environments.Stages;
using BidLab.Markets.Feeder;

namespace BidLab.Environments.Feeder;

/// <summary>The days on which a feeder's parties train, and those on which they are judged.</summary>
/// <param name="All">One feeder that holds all of them.</param>
/// <param name="Training">Its days from which episodes are drawn.</param>
/// <param name="Judged">
/// Stretches of it, each as a feeder of its own with the period at which it starts. Results are means over them.
/// </param>
internal sealed record FeederDays(
    FeederPeriod All,
    IReadOnlyList<(int First, int Count)> Training,
    IReadOnlyList<(FeederPeriod Clearing, int First)> Judged)
{
    private const int LeastTrainingDraws = 256;

    /// <summary>Whether days are drawn, so that a deviator who knows the day knows more than any policy can.</summary>
    public bool IsRandom { get; private init; }

    /// <summary>The case as written, for training and judging alike.</summary>
    public static FeederDays Whole(FeederPeriod clearing) =>
        new(clearing, clearing.Feeder.Case.Days(), [(clearing, 0)]);

    /// <summary>
    /// A calendar's days as they come to pass. Every run has the same draws, and none serves twice.
    /// </summary>
    public static FeederDays Of(FeederPeriod forecast, FeederOutturns outturns, Calendar calendar, int judgedDraws)
    {
        var isRandom = outturns.Uncertainty.IsRandom;
        List<(int First, int Count)> Repeated((int First, int Count)[] spans, int wanted)
        {
            var days = forecast.Feeder.Case.Days()
                .Where(day => spans.Any(span => day.First >= span.First && day.First < span.First + span.Count))
                .ToList();
            return [.. Enumerable.Repeat(days, isRandom ? Math.Max(1, wanted / days.Count) : 1).SelectMany(all => all)];
        }

        var training = Repeated(calendar.Training, LeastTrainingDraws);
        List<(int First, int Count)> days = [.. Repeated(calendar.Evaluation, judgedDraws), .. training];
        var all = outturns.Draw(days, forecast.Terms, seed: 0);
        var (drawn, judged) = (all.Feeder.Case.Days(), days.Count - training.Count);
        var certain = new FeederOutturns(all.Feeder);
        return new FeederDays(
            all,
            [.. drawn.Skip(judged)],
            [.. drawn.Take(judged).Select(day => (certain.Draw([day], all.Terms, seed: 0), day.First))])
        {
            IsRandom = isRandom,
        };
    }
}
