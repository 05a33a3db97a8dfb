namespace BidLab.Markets.Rolling;

/// <summary>
/// Eqs. 5-9 of Feng et al.: an interval settles first in the round whose window holds the most day-ahead cross-time
/// value, and then in its own round.
/// </summary>
internal sealed record PriorityRule : RollingRule
{
    /// <summary>Eq. 6: each round's priority is the sum of the cross-time values in its window.</summary>
    public static double[] Priorities(IReadOnlyList<double> crossTimeValues, int lookAhead) =>
        [.. crossTimeValues.Select((_, round) => crossTimeValues.Skip(round).Take(lookAhead).Sum())];

    public static double[] Priorities(RollingOutcome outcome) =>
        Priorities([.. outcome.DayAhead.Select(schedule => schedule.CrossTimeValue)], outcome.LookAhead);

    /// <summary>Eq. 7: of the rounds over an interval, that of the highest priority; the earliest on a tie.</summary>
    public static int FirstRound(IReadOnlyList<double> priorities, int interval, int lookAhead)
    {
        var rounds = RollingOutcome.RoundsOver(interval, lookAhead);
        var highest = rounds.Max(round => priorities[round]);
        return rounds.First(round => priorities[round] >= highest - (1e-6 * (1 + highest)));
    }

    public override int[][] SettlingRounds(RollingOutcome outcome)
    {
        var priorities = Priorities(outcome);
        int[] Rounds(int interval) => [FirstRound(priorities, interval, outcome.LookAhead), interval];
        return [.. Enumerable.Range(0, outcome.Intervals).Select(interval => Rounds(interval).Distinct().ToArray())];
    }
}
