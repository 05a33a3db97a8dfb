using BidLab.Environments.Results;

namespace BidLab.Reports.Content;

/// <summary>What an axis measures.</summary>
/// <param name="Label">The quantity.</param>
/// <param name="Unit">Its unit. With <see cref="Metric.Share"/>, fractions are shown as percentages.</param>
internal sealed record Axis(string Label, string Unit = "")
{
    public static Axis Hour { get; } = new("Hour");

    public static Axis Price { get; } = new("Price", Metric.Price);

    /// <summary>A logarithmic scale. Values at or below zero are drawn at its lower end.</summary>
    public bool Log { get; init; }

    /// <summary>Zero is always in view, as it is anyway for bars and areas.</summary>
    public bool FromZero { get; init; }

    public string Title => Figures.Heading(Label, Unit);

    public static Axis Of(Metric metric) => new(metric.Label, metric.Unit);
}
