using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BidLab.Markets.Files;

namespace BidLab.Markets.Feeder;

/// <summary>An entry of <c>feeder.sites</c>.</summary>
internal sealed record SiteSettings : Settings
{
    [Description("One of the parties, but not the first. A party has at most one site at a bus.")]
    public required string Owner { get; init; }

    [Description("Where it is connected, and whose load it may supply.")]
    public required string Bus { get; init; }

    [Description("The plant's rating.")]
    [Range(0, Limits.Magnitude)]
    public double PlantKw { get; init; }

    [Description("The name of one of the profiles. By default, the whole rating is always available.")]
    public string? Profile { get; init; }

    [Description("The plant's cost per kWh produced.")]
    [Range(0, Limits.Magnitude)]
    public double Cost { get; init; }

    [Description("The most unsold power that the operator takes; the rest is curtailed. By default there is no limit.")]
    [Range(0, Limits.Magnitude)]
    public double? FeedInLimitKw { get; init; }

    [Description("Storage, which charges from the plant first and from the operator otherwise.")]
    public SiteStorageSettings? Storage { get; init; }
}

/// <summary>The <c>storage</c> block of a site.</summary>
internal sealed record SiteStorageSettings : Settings
{
    [Description("The most that it charges or discharges.")]
    [Range(0, Limits.Magnitude, MinimumIsExclusive = true)]
    public required double PowerKw { get; init; }

    [Description("The most that it holds.")]
    [Range(0, Limits.Magnitude, MinimumIsExclusive = true)]
    public required double CapacityKwh { get; init; }

    [Description("The least that it holds.")]
    [Range(0, Limits.Magnitude)]
    public double FloorKwh { get; init; }

    [Description("The share kept on the way in, and again on the way out.")]
    [Range(0.01, 1)]
    public double Efficiency { get; init; } = 0.9;

    [Description("What it holds at the start of each day, and must hold at the end.")]
    [Range(0, Limits.Magnitude)]
    public required double EndKwh { get; init; }

    [Description("Its cost per kWh discharged.")]
    [Range(0, Limits.Magnitude)]
    public double Cost { get; init; }
}
