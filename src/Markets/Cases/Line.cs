using BidLab.Markets.Files;

namespace BidLab.Markets.Cases;

/// <summary>
/// A line or transformer. Impedances are per unit on <see cref="BaseMva"/>, whatever the file's base.
/// </summary>
internal sealed record Line(int From, int To, double X)
{
    public const double BaseMva = 100;

    public Place Place { get; init; }

    public string? Name { get; init; }

    public double R { get; init; }

    /// <summary>Total charging susceptance, which only an AC power flow sees.</summary>
    public double Charging { get; init; }

    public double Tap { get; init; } = 1;

    public double ShiftRadians { get; init; }

    public double LimitMw { get; init; } = double.PositiveInfinity;

    public bool InService { get; init; } = true;

    /// <summary>DC power flow: flow = this * (angle at From - angle at To - shift).</summary>
    public double MwPerRadian => BaseMva / (X * Tap);
}
