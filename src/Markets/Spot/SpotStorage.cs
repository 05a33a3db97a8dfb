using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BidLab.Markets.Cases;
using BidLab.Markets.Files;
using BidLab.Markets.Metrics;

namespace BidLab.Markets.Spot;

/// <summary>A store of energy in the spot market, as a case file gives it.</summary>
internal sealed record SpotStorage : Settings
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

    /// <summary>
    /// The case with two more units for each store: one that sells what it discharges, and after it one that buys what
    /// it charges. The clearing picks the hours, so the store's offer is the spread that it asks.
    /// </summary>
    public static Case AddUnits(Case system)
    {
        var problems = new Problems();
        var names = system.Generators.Select(unit => unit.Name)
            .Concat(system.Loads.Select(load => load.Name))
            .ToHashSet();
        var units = problems.Each(system.Sections.Storage, store => store.Units(system, names));
        problems.ThrowIfAny();
        return system with { Generators = [.. system.Generators, .. units.SelectMany(pair => pair)] };
    }

    /// <summary>What each store discharges less what it charges, in a case to which its units were added.</summary>
    public static Extra[] NetOutputs(Case system, PeriodResult period)
    {
        var netOutputs = system.Generators.Index()
            .Where(unit => unit.Item is { Store: not null, IsLoad: false })
            .Select(unit => (unit.Item.Name, period.DispatchMw.Skip(unit.Index).Take(2).Sum()))
            .ToList();
        return netOutputs.Count > 0 ? [Extra.Of("storage_mw", netOutputs)] : [];
    }

    private Generator[] Units(Case system, HashSet<string> names)
    {
        var initialMwh = InitialMwh ?? ((MinMwh + CapacityMwh) / 2);
        if (MinMwh > initialMwh || initialMwh > CapacityMwh)
        {
            throw new InputException(
                Place, $"storage {Name} needs min_mwh <= initial_mwh <= capacity_mwh. Put them in order.");
        }

        if (!names.Add(Name))
        {
            throw new InputException(Place, $"the name {Name} is already taken. Rename the storage.");
        }

        var discharging = new Generator
        {
            Name = Name,
            Place = Place,
            Owner = Owner ?? Name,
            Technology = "storage",
            Bus = FindBus(system),
            MaxMw = PowerMw,
            Cost = new SupplyCurve(MarginalCost),
            Store = new Storage(PowerMw, CapacityMwh, MinMwh, Efficiency, initialMwh),
        };
        var charging = discharging with
        {
            Name = $"{Name} charging",
            MinMw = -PowerMw,
            MaxMw = 0,
            Cost = new SupplyCurve(0),
        };
        return [discharging, charging];
    }

    private int FindBus(Case system)
    {
        var buses = system.Buses.Select(bus => bus.Name).ToList();
        var position = Bus is null && buses.Count == 1 ? 0 : buses.IndexOf(Bus ?? "");
        return position >= 0 ? position : throw new InputException(
            Place, $"storage {Name} is at the unknown bus '{Bus}'. {Spelling.Suggest(Bus ?? "", buses)}");
    }
}
