using BidLab.Markets.Cases;

namespace BidLab.Markets.Feeder;

/// <summary>A trader, with the bounds of its offers as multiples of the tariff.</summary>
internal sealed record Party(string Name, double LowestOffer, double HighestOffer);

/// <summary>A plant, storage or both, of one party at one bus.</summary>
internal sealed record Site(int Party, int Bus, SiteSettings Settings, Series Availability, Storage? Storage)
{
    /// <summary>Whether the feed-in price covers the plant's cost.</summary>
    public required bool FeedInPays { get; init; }

    public double FeedInLimitKw { get; } = Settings.FeedInLimitKw ?? double.PositiveInfinity;

    /// <summary>The most that it can put out, by which sites with equal offers share a load.</summary>
    public double RatingKw { get; } = Settings.PlantKw + (Storage?.Power ?? 0);

    public double StorageCost { get; } = Settings.Storage?.Cost ?? 0;

    public double AvailableKw(int period) => Settings.PlantKw * Availability[period];
}

/// <summary>A bus whose load other parties than the operator may supply.</summary>
/// <param name="Bus">Its position in the case.</param>
/// <param name="Name">Its name in the case.</param>
/// <param name="LoadKw">By period.</param>
/// <param name="Sites">By party; null for the operator, and for a party with no site here.</param>
internal sealed record SharedBus(int Bus, string Name, double[] LoadKw, Site?[] Sites)
{
    public bool Admits(int party) => party == FeederSystem.Operator || Sites[party] is not null;
}

/// <summary>The checked data of the feeder market. Power is in kW, and prices are per kWh.</summary>
internal sealed record FeederSystem
{
    /// <summary>The party that runs the network.</summary>
    public const int Operator = 0;

    public required Case Case { get; init; }

    public required FeederSettings Settings { get; init; }

    public required IReadOnlyList<Party> Parties { get; init; }

    public required IReadOnlyList<SharedBus> SharedBuses { get; init; }

    /// <summary>The time-of-use tariff. A case that is only cleared needs none.</summary>
    public required Series? Tariff { get; init; }

    public required Series UpstreamPrice { get; init; }

    public required double ImportLimitKw { get; init; }

    /// <summary>By period, the load at the buses that are not shared.</summary>
    public required double[] OtherLoadKw { get; init; }

    public int TurbineBus { get; init; }

    public int InterruptibleBus { get; init; }

    public int InterruptibleOwner { get; init; }

    /// <summary>The most periods running for which the interruptible load can be called.</summary>
    public int LongestInterruption => (int)(((Settings.Interruptible?.MaxHours ?? 0) / Case.PeriodHours) + 1e-9);

    /// <summary>What a kWh of load that is shed costs the operator.</summary>
    public double OutagePrice => (Case.ValueOfLostLoad ?? 0) / 1000;

    /// <summary>By period, the load at some buses.</summary>
    public static double[] LoadKw(Case system, Func<int, bool> atBus)
    {
        var loads = system.Loads.Where(load => atBus(load.Bus)).ToList();
        return [.. Enumerable.Range(0, system.Periods).Select(t => 1000 * loads.Sum(load => load.FixedMw(t)))];
    }

    public bool Stores(int party) => SharedBuses.Any(bus => bus.Sites[party]?.Storage is not null);

    public double SharedLoadKw(int period) => SharedBuses.Sum(bus => bus.LoadKw[period]);
}
