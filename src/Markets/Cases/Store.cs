using BidLab.Markets.Files;

namespace BidLab.Markets.Cases;

/// <summary>
/// A store of energy at a bus. The clearing picks its hours, so its offer is the spread that it asks for discharging.
/// </summary>
/// <param name="Name">No generator or load has the same.</param>
/// <param name="Bus">A position in the case's buses.</param>
/// <param name="Storage">Its limits and efficiency, in MW and MWh.</param>
internal sealed record Store(string Name, int Bus, Storage Storage)
{
    public Place Place { get; init; }

    public string? Owner { get; init; }

    /// <summary>The cost of each MWh discharged, apart from the energy bought.</summary>
    public double MarginalCost { get; init; }

    /// <summary>The unit as which it sells.</summary>
    public Generator Discharging() => new()
    {
        Name = Name,
        Place = Place,
        Owner = Owner ?? Name,
        Technology = "storage",
        Bus = Bus,
        MaxMw = Storage.Power,
        Cost = new SupplyCurve(MarginalCost),
        Store = this,
    };

    /// <summary>The unit as which it buys, whose output is negative.</summary>
    public Generator Charging() => Discharging() with
    {
        Name = $"{Name} charging",
        MinMw = -Storage.Power,
        MaxMw = 0,
        Cost = new SupplyCurve(0),
    };
}

/// <summary>A store, and the positions in <see cref="Case.Units"/> at which it sells and buys.</summary>
internal sealed record StoreSides(Store Store, int Discharging, int Charging);
