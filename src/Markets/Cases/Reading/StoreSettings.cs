using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BidLab.Markets.Files;

namespace BidLab.Markets.Cases.Reading;

/// <summary>An entry of a case's <c>storage</c>.</summary>
internal sealed record StoreSettings : Settings
{
    [Description("Its name, which no generator or load may share.")]
    public required string Name { get; init; }

    [Description("The firm that bids for it. By default, it is a firm of its own.")]
    public string? Owner { get; init; }

    [Description("Its bus. Omit it in a case with one bus.")]
    public string? Bus { get; init; }

    [Description("The most that it charges or discharges.")]
    [Range(0, Limits.Magnitude, MinimumIsExclusive = true)]
    public required double PowerMw { get; init; }

    [Description("The most that it holds.")]
    [Range(0, Limits.Magnitude, MinimumIsExclusive = true)]
    public required double CapacityMwh { get; init; }

    [Description("The least that it holds.")]
    [Range(0, Limits.Magnitude)]
    public double MinMwh { get; init; }

    [Description("The share kept on the way in, and again on the way out.")]
    [Range(0.0, 1.0, MinimumIsExclusive = true)]
    public double Efficiency { get; init; } = 1;

    [Description("What it holds at the start, and must hold at the end. By default, half way between its limits.")]
    [Range(0, Limits.Magnitude)]
    public double? InitialMwh { get; init; }

    [Description("The cost of each MWh discharged, apart from the energy bought, such as wear.")]
    [Range(0, Limits.Magnitude)]
    public double MarginalCost { get; init; }

    public Store ToStore(BusIndex buses)
    {
        var initialMwh = InitialMwh ?? ((MinMwh + CapacityMwh) / 2);
        if (MinMwh > initialMwh || initialMwh > CapacityMwh)
        {
            throw new InputException(
                Place, $"storage {Name} needs min_mwh <= initial_mwh <= capacity_mwh. Put them in order.");
        }

        var storage = new Storage(PowerMw, CapacityMwh, MinMwh, Efficiency, initialMwh);
        return new Store(Name, buses.Find(Bus, Place, $"storage {Name}"), storage)
        {
            Place = Place,
            Owner = Owner,
            MarginalCost = MarginalCost,
        };
    }
}
