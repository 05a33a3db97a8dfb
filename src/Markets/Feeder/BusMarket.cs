namespace BidLab.Markets.Feeder;

/// <summary>The trade at one shared bus. It holds the outcome of the period that it cleared last.</summary>
internal sealed class BusMarket(FeederSystem feeder, SharedBus bus, FeederTerms terms)
{
    private const double NegligibleKw = 1e-9;

    private readonly double _periodHours = feeder.Case.PeriodHours;
    private readonly double _feedInPrice = feeder.Settings.FeedInPrice;
    private readonly bool _isPriceWar = terms.Protocol == Protocol.PriceWar;
    private int _period;

    public SharedBus Bus => bus;

    /// <summary>The parties that may sell here, the operator first.</summary>
    public Trader[] Traders { get; } =
    [
        .. feeder.Parties.Index().Where(party => bus.Admits(party.Index))
            .Select(party => new Trader(party.Index, party.Item, bus.Sites[party.Index])),
    ];

    public double LoadKw => bus.LoadKw[_period];

    public double Tariff => terms.Tariff[_period];

    /// <summary>What the bus takes from the network.</summary>
    public double NetDemandKw
    {
        get
        {
            var demandKw = LoadKw;
            foreach (var trader in Traders)
            {
                demandKw -= trader.InjectedKw;
            }

            return demandKw;
        }
    }

    /// <summary>What its sites put in.</summary>
    public double InjectedKw => LoadKw - NetDemandKw;

    /// <param name="period">The period of the case.</param>
    /// <param name="decisions">By party.</param>
    /// <param name="afterRound">Is called when the offers of each round have been allocated.</param>
    public void Clear(int period, Decision[] decisions, Action? afterRound = null)
    {
        _period = period;
        foreach (var trader in Traders)
        {
            trader.Open(period, LoadKw, decisions[trader.Index]);
            trader.Offer = terms.Bargains ? trader.Party.HighestOffer : 1;
        }

        do
        {
            MeritOrder.Allocate(LoadKw, Traders);
            afterRound?.Invoke();
        }
        while (terms.Concession is { } concession && Concede(concession));
    }

    /// <summary>
    /// Sales, as bid, plus feed-in, less purchases and true cost. The operator is the other side of feed-in and
    /// purchases, and imports the bus's net demand.
    /// </summary>
    public double Profit(Trader trader)
    {
        var perHour = Tariff * trader.Offer * trader.SoldKw;
        if (trader.Site is not null)
        {
            return _periodHours * (perHour + DueFromOperator(trader) - trader.CostPerHour);
        }

        foreach (var other in Traders)
        {
            perHour -= DueFromOperator(other);
        }

        return _periodHours * (perHour - (feeder.UpstreamPrice[_period] * NetDemandKw));
    }

    /// <summary>The most of the load that a party could sell at the tariff, if its rivals decided as given.</summary>
    public double RoomKw(int period, int party, IEnumerable<Decision> decisions)
    {
        Decision[] flooding = [.. decisions];
        flooding[party] = new Decision(1, bus.LoadKw[period]);
        Clear(period, flooding);
        return Traders.First(trader => trader.Index == party).SoldKw;
    }

    private double DueFromOperator(Trader trader) => (_feedInPrice * trader.FedInKw) - (Tariff * trader.BoughtKw);

    // Each party that is losing load lowers its offer one step towards its limit. Returns whether any did.
    private bool Concede(double concession)
    {
        var conceded = false;
        foreach (var trader in Traders)
        {
            if (trader.Offer > trader.Decision.Limit && IsLosing(trader))
            {
                trader.Offer = Math.Max(trader.Decision.Limit, trader.Offer - concession);
                conceded = true;
            }
        }

        return conceded;
    }

    // It has power unsold while a rival sells. Ranges are public, so short of a price war it leaves alone a rival
    // that can go lower.
    private bool IsLosing(Trader trader)
    {
        var isContested = false;
        foreach (var rival in Traders)
        {
            isContested |= rival != trader && rival.SoldKw > NegligibleKw
                && (_isPriceWar || rival.Party.LowestOffer >= trader.Party.LowestOffer);
        }

        return isContested && trader.UnsoldKw > NegligibleKw;
    }
}
