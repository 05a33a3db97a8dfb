namespace BidLab.Markets.Feeder;

/// <summary>What a party decides at one bus for one period.</summary>
/// <param name="Limit">The lowest offer to which it will go, as a multiple of the tariff.</param>
/// <param name="StorageKw">The power of its storage, positive when discharging.</param>
internal readonly record struct Decision(double Limit, double StorageKw);

/// <summary>
/// One party's part in the trade at one bus. It is rewritten for each period, so that nothing is allocated.
/// </summary>
internal sealed class Trader(int index, Party party, Site? site)
{
    /// <summary>The party's position in the feeder.</summary>
    public int Index => index;

    public Party Party => party;

    /// <summary>Null for the operator.</summary>
    public Site? Site => site;

    public double RatingKw { get; } = site?.RatingKw ?? 0;

    public Decision Decision { get; private set; }

    /// <summary>What its plant could produce.</summary>
    public double AvailableKw { get; private set; }

    /// <summary>Plant plus storage, if positive; the whole load for the operator.</summary>
    public double OfferedKw { get; private set; }

    /// <summary>What it buys from the operator, to charge with more than its plant gives.</summary>
    public double BoughtKw { get; private set; }

    /// <summary>Its price, as a multiple of the tariff.</summary>
    public double Offer { get; set; }

    public double SoldKw { get; set; }

    /// <summary>The merit order has yet to serve it.</summary>
    public bool IsWaiting { get; set; }

    public double UnsoldKw => OfferedKw - SoldKw;

    /// <summary>
    /// If feed-in pays less than the plant costs, only what curtailing the plant cannot remove is fed in.
    /// </summary>
    public double FedInKw => site switch
    {
        null => 0,
        { FeedInPays: true } => Math.Min(UnsoldKw, site.FeedInLimitKw),
        _ => Math.Max(0, UnsoldKw - AvailableKw),
    };

    public double CurtailedKw => site is null ? 0 : UnsoldKw - FedInKw;

    /// <summary>What its site puts into the bus.</summary>
    public double InjectedKw => site is null ? 0 : AvailableKw - CurtailedKw + Decision.StorageKw;

    /// <summary>The true cost of its plant and storage.</summary>
    public double CostPerHour => site is null
        ? 0
        : (site.Settings.Cost * (AvailableKw - CurtailedKw)) + (site.StorageCost * Math.Max(0, Decision.StorageKw));

    public void Open(int period, double loadKw, Decision decision)
    {
        Decision = decision;
        AvailableKw = site?.AvailableKw(period) ?? 0;
        var netKw = site is null ? loadKw : AvailableKw + decision.StorageKw;
        (OfferedKw, BoughtKw) = netKw > 0 ? (netKw, 0.0) : (0.0, -netKw);
    }
}
