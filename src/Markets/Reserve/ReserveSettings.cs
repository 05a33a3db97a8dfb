using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BidLab.Markets.Files;
using BidLab.Markets.Forecasts;

namespace BidLab.Markets.Reserve;

/// <summary>What the reserve market needs beyond a case: scenarios, and the terms of reserve and redispatch.</summary>
internal sealed record ReserveSettings : Settings
{
    [Description("Turns a case of one period into one period for each of these multiples of its load.")]
    [Range(0, Limits.Magnitude)]
    public IReadOnlyList<double>? LoadCoefficients { get; init; }

    [Description("More entries for the case's uncertainty.scenarios.")]
    public IReadOnlyList<ScenarioSettings> Scenarios { get; init; } = [];

    [Description("How scenarios are drawn from the errors of the loads. An error in all load may be given here too.")]
    public DrawnScenarios? Drawn { get; init; }

    [Description(
        "The load that moves against the rest in a scenario marked contrary. By default, the largest (assumed).")]
    public string? ContraryLoad { get; init; }

    [Description("The price of reserve, up or down, as a share of a unit's marginal cost at half output (assumed).")]
    [Range(0.0, 100.0)]
    public double ReserveCostShare { get; init; } = 0.2;

    [Description("The most reserve that a unit holds each way, as a share of its capacity (assumed).")]
    [Range(0.0, 1.0)]
    public double ReserveLimitShare { get; init; } = 1;

    [Description("The ramp limit per hour, as a share of capacity, of units that have none of their own (assumed).")]
    [Range(0.0, 100.0, MinimumIsExclusive = true)]
    public double? RampShare { get; init; }

    [Description("The price of shedding or spilling a MWh. By default the value of lost load, or else 1000 (assumed).")]
    [Range(0, Limits.Magnitude, MinimumIsExclusive = true)]
    public double? SheddingPrice { get; init; }

    [Description("Terms of single units, by name, in place of the shares above.")]
    public IReadOnlyDictionary<string, ReserveUnitSettings> Units { get; init; } =
        new Dictionary<string, ReserveUnitSettings>();
}

internal sealed record DrawnScenarios : ForecastErrorSettings
{
    [Description("How many paths of errors to draw.")]
    [Range(1, 1000)]
    public int Count { get; init; } = 10;

    [Description("Their chance in all. By default, all that the listed scenarios leave.")]
    [Range(0.0, 1.0, MinimumIsExclusive = true)]
    public double? Probability { get; init; }

    [Description("The seed of the draws, which are the same in every run.")]
    public int Seed { get; init; }

    public bool StatesError => (Deviation ?? Persistence ?? Bias) is not null || (Forecast ?? Actual) is not null;
}

internal sealed record ReserveUnitSettings : Settings
{
    [Description("The cost of holding a MW of upward reserve for an hour.")]
    [Range(0, Limits.Magnitude)]
    public double? UpCost { get; init; }

    [Description("The cost of holding a MW of downward reserve for an hour.")]
    [Range(0, Limits.Magnitude)]
    public double? DownCost { get; init; }

    [Description("The most upward reserve.")]
    [Range(0, Limits.Magnitude)]
    public double? UpLimitMw { get; init; }

    [Description("The most downward reserve.")]
    [Range(0, Limits.Magnitude)]
    public double? DownLimitMw { get; init; }

    [Description("What a MWh more costs in real time. By default, the marginal cost at half output.")]
    [Range(-Limits.Magnitude, Limits.Magnitude)]
    public double? RedispatchUpCost { get; init; }

    [Description("What a MWh less saves in real time. By default, the marginal cost at half output.")]
    [Range(-Limits.Magnitude, Limits.Magnitude)]
    public double? RedispatchDownSaving { get; init; }
}
