using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BidLab.Markets.Files;

namespace BidLab.Markets.Forecasts;

/// <summary>One way in which a period may depart from the case, and its chance.</summary>
internal sealed record ScenarioSettings : Settings
{
    [Description("Its name in tables. By default, its number.")]
    public string? Name { get; init; }

    [Description("Its chance in each period. The base case has what all scenarios leave.")]
    [Range(0.0, 1.0, MinimumIsExclusive = true)]
    public required double Probability { get; init; }

    [Description("The lines that are out, by name or by their number in the case, from 1.")]
    public IReadOnlyList<string> Outages { get; init; } = [];

    [Description("Multiplies every line's limit, for emergency ratings.")]
    [Range(0.0, 100.0, MinimumIsExclusive = true)]
    public double LineLimitFactor { get; init; } = 1;

    [Description("The change in every load, as a share: 0.03 is 3% more.")]
    [Range(-1.0, 100.0)]
    public double LoadChange { get; init; }

    [Description("Whether reserve.contrary_load changes by the opposite share.")]
    public bool Contrary { get; init; }

    [Description("Further changes in MW, by the name of the load.")]
    [Range(-Limits.Magnitude, Limits.Magnitude)]
    public IReadOnlyDictionary<string, double> LoadChangesMw { get; init; } = new Dictionary<string, double>();
}
