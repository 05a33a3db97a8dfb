namespace BidLab.Environments.Results;

/// <summary>How one player fared.</summary>
/// <param name="Name">The player.</param>
/// <param name="Profit">Settled revenue less true cost.</param>
/// <param name="BestResponseGain">What it could still gain by deviating alone.</param>
/// <param name="MeanAction">Its action, averaged over the evaluation.</param>
public sealed record PlayerResult(
    string Name, double Profit, double BestResponseGain, IReadOnlyList<double> MeanAction);

/// <summary>The outcome of frozen policies.</summary>
/// <param name="Players">One result per player.</param>
/// <param name="Metrics">The market's metrics, other than the Nash gap.</param>
public sealed record Evaluation(IReadOnlyList<PlayerResult> Players, IReadOnlyList<MetricValue> Metrics)
{
    /// <summary>
    /// Best responses were searched for rather than found for certain, so the true gap may be greater.
    /// </summary>
    public bool GapIsLowerBound { get; init; }

    /// <summary>Details for the run folder and the report.</summary>
    public IReadOnlyList<ResultTable> Tables { get; init; } = [];

    /// <summary>Sentences that a reader of the result must see.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The sum of the players' gains over the sum of their absolute profits; null if that is zero.</summary>
    public double? NashGap
    {
        get
        {
            var scale = Players.Sum(player => Math.Abs(player.Profit));
            return scale > 0 ? Players.Sum(player => player.BestResponseGain) / scale : null;
        }
    }

    /// <summary>The Nash gap, then the market's metrics.</summary>
    internal IEnumerable<MetricValue> AllMetrics => Metrics.Prepend(Metric.NashGap.Of(NashGap));
}
