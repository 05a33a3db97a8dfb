using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BidLab.Markets.Cases;
using BidLab.Markets.Files;

namespace BidLab.Markets.Blocks;

/// <summary>The <c>blocks.regulation</c> block of a case.</summary>
internal sealed record RegulationSettings : Settings
{
    [Description("The capacity required in each direction, as a share of demand.")]
    [Range(0.0, 1.0)]
    public double ShareOfDemand { get; init; } = 0.1;

    [Description("The mileage required per MW of capacity and hour. By default, the providers' mean by capacity.")]
    [Range(1.0, 1000)]
    public double? MileageRatio { get; init; }

    [Description("The offers of regulation.")]
    public required IReadOnlyList<ProviderSettings> Providers { get; init; }

    public List<RegulationProvider> ToProviders(Case system, UnitNames units, Problems problems) => problems.Each(
        units.Each(Providers, group => group.Units, "a provider of regulation"),
        entry => entry.Group.ToProvider(system, entry.Unit));

    public double RequiredRatio(IReadOnlyList<RegulationProvider> providers)
    {
        var capacityMw = providers.Sum(provider => provider.MaxMw);
        return MileageRatio ?? (capacityMw > 0 ? providers.Sum(one => one.MaxMw * one.MileageRatio) / capacityMw : 1);
    }
}

/// <summary>An entry of <c>blocks.regulation.providers</c>.</summary>
internal sealed record ProviderSettings : Settings
{
    [Description("The generators that each make this offer.")]
    public required IReadOnlyList<string> Units { get; init; }

    [Description("The true cost of holding one MW for an hour, in either direction.")]
    [Range(0, Limits.Magnitude)]
    public required double CapacityPrice { get; init; }

    [Description("The true cost of moving one MW.")]
    [Range(0, Limits.Magnitude)]
    public double MileagePrice { get; init; }

    [Description("The most capacity in each direction, as a share of the unit's max_mw.")]
    [Range(0.0, 1.0)]
    public double CapacityShare { get; init; } = 1;

    [Description("The most mileage per MW of capacity and hour.")]
    [Range(1.0, 1000)]
    public double MileageRatio { get; init; } = 1;

    [Description("How closely it follows the signal: half of its performance index.")]
    [Range(0.0, 1.0)]
    public double Accuracy { get; init; } = 1;

    [Description("How soon it responds, 1 being best: a quarter of its performance index.")]
    [Range(0.0, 1.0)]
    public double Response { get; init; } = 1;

    [Description("How fast it moves, 1 being best: a quarter of its performance index.")]
    [Range(0.0, 1.0)]
    public double Speed { get; init; } = 1;

    public RegulationProvider ToProvider(Case system, int unit)
    {
        var performance = RegulationProvider.PerformanceIndex(Accuracy, Response, Speed);
        var maxMw = CapacityShare * system.Generators[unit].MaxMw;
        return performance >= 0.001
            ? new(unit, CapacityPrice, MileagePrice, maxMw, MileageRatio, performance)
            : throw new InputException(
                Place,
                "the performance index is below 0.001. Raise accuracy, response or speed, or remove the provider.");
    }
}
