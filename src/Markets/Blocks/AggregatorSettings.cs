using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BidLab.Markets.Cases;
using BidLab.Markets.Files;

namespace BidLab.Markets.Blocks;

/// <summary>An entry of <c>blocks.aggregators</c>.</summary>
internal sealed record AggregatorSettings : Settings
{
    [Description("The generators that stand for the aggregators. Their costs are the price of releasing energy.")]
    public required IReadOnlyList<string> Units { get; init; }

    [Description("The most energy that each releases in a day. By default there is no limit.")]
    [Range(0, Limits.Magnitude)]
    public double? MaxMwhPerDay { get; init; }

    [Description("The clock hour from which it may release energy.")]
    [Range(0.0, 24.0, MaximumIsExclusive = true)]
    public double FromHour { get; init; }

    [Description("The clock hour at which it must stop. If it is not after from_hour, the window runs past midnight.")]
    [Range(0.0, 24.0)]
    public double ToHour { get; init; } = 24;

    public Aggregator ToAggregator(Case system, int unit, Problems problems)
    {
        if (system.Generators[unit] is { MinMw: not 0 } generator)
        {
            problems.Add(Place, $"aggregator {generator.Name} has a min_mw of {generator.MinMw}. Set it to 0.");
        }

        return new Aggregator(unit, MaxMwhPerDay ?? double.PositiveInfinity, FromHour, ToHour);
    }
}
