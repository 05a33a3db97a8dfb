using BidLab.Markets.Files;

namespace BidLab.Markets.Cases;

/// <summary>A generating unit, or a MATPOWER dispatchable load, whose output is negative.</summary>
internal sealed record Generator
{
    public required string Name { get; init; }

    public Place Place { get; init; }

    public string? Owner { get; init; }

    /// <summary>A free label, such as coal or wind, by which results can be grouped.</summary>
    public string? Technology { get; init; }

    public int Bus { get; init; }

    public bool InService { get; init; } = true;

    /// <summary>The least output while on. If that varies, its lowest value below 0, or else its highest.</summary>
    public double MinMw { get; init; }

    /// <summary>The share of <see cref="MinMw"/> that holds in each period.</summary>
    public Series MinShare { get; init; } = 1;

    public required double MaxMw { get; init; }

    /// <summary>The share of <see cref="MaxMw"/> that is available in each period.</summary>
    public Series Availability { get; init; } = 1;

    /// <summary>The true marginal cost.</summary>
    public required SupplyCurve Cost { get; init; }

    /// <summary>The cost per hour of being on, whatever the output.</summary>
    public double NoLoadCost { get; init; }

    public double StartupCost { get; init; }

    public double ShutdownCost { get; init; }

    public double RampUpMwPerHour { get; init; } = double.PositiveInfinity;

    public double RampDownMwPerHour { get; init; } = double.PositiveInfinity;

    /// <summary>The most output in the period of a start, in place of the ramp limit.</summary>
    public double? StartupRampMw { get; init; }

    /// <summary>The most output in the period before a stop, in place of the ramp limit.</summary>
    public double? ShutdownRampMw { get; init; }

    public double MinUpHours { get; init; }

    public double MinDownHours { get; init; }

    /// <summary>Output just before the first period. Without it, the first period has no ramp limit.</summary>
    public double? InitialMw { get; init; }

    /// <summary>Whether it is on before the first period, where <see cref="InitialMw"/> is unknown.</summary>
    public bool InitiallyOn { get; init; }

    /// <summary>How long it has been on, or off, before the first period.</summary>
    public double InitialHours { get; init; } = double.PositiveInfinity;

    /// <summary>Set on both halves of a store: the unit that discharges it, and the next, which charges it.</summary>
    public Storage? Store { get; init; }

    /// <summary>The party that bids for the unit and is paid for it.</summary>
    public string Firm => Owner ?? Name;

    public bool IsLoad => MinMw < 0 && MaxMw <= 0;

    public bool HasRampLimit => double.IsFinite(RampUpMwPerHour) || double.IsFinite(RampDownMwPerHour);

    /// <summary>How far output may rise into a period in which it starts.</summary>
    public double StartMw(double periodHours, bool mayJumpToMinimum) =>
        StartupRampMw ?? Math.Max(RampUpMwPerHour * periodHours, mayJumpToMinimum ? MinMw : 0);

    /// <summary>How far output may fall into a period in which it stops.</summary>
    public double StopMw(double periodHours, bool mayJumpToMinimum) =>
        ShutdownRampMw ?? Math.Max(RampDownMwPerHour * periodHours, mayJumpToMinimum ? MinMw : 0);

    public double UpperMw(int period) => InService ? MaxMw * Availability[period] : 0;

    /// <summary>The least output while on, which gives way when less than that is available.</summary>
    public double LowerMw(int period) => InService ? Math.Min(MinMw * MinShare[period], UpperMw(period)) : 0;

    /// <summary>The true cost per hour of being on at an output.</summary>
    public double HourlyCost(double mw) => InService ? NoLoadCost + Cost.Area(mw) : 0;
}
