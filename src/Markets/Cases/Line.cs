using BidLab.Markets.Files;

namespace BidLab.Markets.Cases;

/// <summary>A line or transformer. Impedances are per unit on 100 MVA, whatever the file's base.</summary>
public sealed record Line
{
    internal const double BaseMva = 100;

    internal Line(int from, int to, double x)
    {
        (From, To, X) = (from, to, x);
    }

    /// <summary>The position of the bus from which a positive flow leaves.</summary>
    public int From { get; internal init; }

    /// <summary>The position of the bus at which a positive flow arrives.</summary>
    public int To { get; internal init; }

    internal double X { get; init; }

    internal Place Place { get; init; }

    /// <summary>Unique among the lines.</summary>
    public string Name { get; internal init; } = "";

    internal double R { get; init; }

    /// <summary>Total charging susceptance, which only an AC power flow sees.</summary>
    internal double Charging { get; init; }

    internal double Tap { get; init; } = 1;

    internal double ShiftRadians { get; init; }

    /// <summary>The most that may flow either way; infinite if there is no limit.</summary>
    public double LimitMw { get; internal init; } = double.PositiveInfinity;

    /// <summary>A line that is out of service carries nothing.</summary>
    public bool InService { get; internal init; } = true;

    /// <summary>DC power flow: flow = this * (angle at From - angle at To - shift).</summary>
    internal double MwPerRadian => BaseMva / (X * Tap);
}
