namespace BidLab.Markets.Feeder;

/// <summary>
/// Clears one period of the whole feeder: each shared bus, then the network. It holds the last outcome.
/// </summary>
internal sealed class FeederPeriod(FeederSystem feeder, FeederTerms terms)
{
    // Offers often change nothing on the wires, and then the last power flow still holds.
    private (int Period, double? InterruptionPrice) _balanced = (-1, null);

    public FeederSystem Feeder => feeder;

    public FeederTerms Terms => terms;

    public BusMarket[] Markets { get; } = [.. feeder.SharedBuses.Select(bus => new BusMarket(feeder, bus, terms))];

    public NetworkSupport Support { get; } = new(feeder);

    public int Period { get; private set; }

    public NetworkOutcome Network { get; private set; }

    /// <summary>By bus, what sites put in.</summary>
    public double[] InjectedKw { get; } = new double[feeder.Case.Buses.Count];

    /// <summary>The periods running, this one included, in which load was interrupted.</summary>
    public int Interruptions { get; private set; }

    /// <summary>What the loads that are not at a shared bus receive.</summary>
    public double OtherServedKw => feeder.OtherLoadKw[Period] - Network.InterruptedKw - Network.ShedKw;

    public double OtherLoadsPrice =>
        feeder.Settings.OtherLoadsPay == OtherLoadsPay.Cost ? feeder.UpstreamPrice[Period] : terms.Tariff[Period];

    /// <summary>The true cost of all that was imported, produced, stored, interrupted and shed.</summary>
    public double ProductionCost => (Hours * feeder.UpstreamPrice[Period] * Network.ImportKw)
        + Enumerable.Range(0, feeder.Parties.Count).Sum(TrueCost);

    /// <summary>The parties that have an offer to make or storage to schedule.</summary>
    public IEnumerable<int> Choosers => Enumerable.Range(0, feeder.Parties.Count)
        .Where(party => terms.Bargains || (terms.UsesStorage && feeder.Stores(party)));

    private double Hours => feeder.Case.PeriodHours;

    /// <param name="period">The period of the case.</param>
    /// <param name="decisions">By shared bus, then by party.</param>
    /// <param name="interruptions">The periods running, up to the one before, in which load was interrupted.</param>
    public void Clear(int period, Decision[][] decisions, int interruptions)
    {
        foreach (var (market, decided) in Markets.Zip(decisions))
        {
            market.Clear(period, decided);
            Inject(market.Bus, market.InjectedKw);
        }

        Balance(period, interruptions);
    }

    /// <summary>Sets what the sites of a bus put in, for the next <see cref="Balance"/>.</summary>
    public void Inject(SharedBus bus, double injectedKw)
    {
        if (injectedKw != InjectedKw[bus.Bus])
        {
            InjectedKw[bus.Bus] = injectedKw;
            _balanced = (-1, null);
        }
    }

    /// <summary>Clears the network alone.</summary>
    public void Balance(int period, int interruptions)
    {
        Period = period;
        var price = interruptions < feeder.LongestInterruption ? terms.InterruptionPrice : null;
        if (_balanced != (period, price))
        {
            _balanced = (-1, null);
            Network = Support.Balance(period, InjectedKw, price);
            _balanced = (period, price);
        }

        Interruptions = Network.InterruptedKw > 0 ? interruptions + 1 : 0;
    }

    /// <summary>A party's settled revenue less its true cost, without building a ledger.</summary>
    public double Profit(int party)
    {
        var profit = NetworkProfit(party);
        foreach (var market in Markets)
        {
            foreach (var trader in market.Traders)
            {
                profit += trader.Index == party ? market.Profit(trader) : 0;
            }
        }

        return profit;
    }

    /// <summary>The same or, with no party named, the sum over all.</summary>
    public double Profit(int? party) =>
        party is { } one ? Profit(one) : Enumerable.Range(0, feeder.Parties.Count).Sum(each => Profit(each));

    /// <summary>The part of a party's profit that is not made at the shared buses.</summary>
    public double NetworkProfit(int party)
    {
        var profit = -Hours * SupportCostPerHour(party);
        var interruption = Hours * Network.InterruptedKw * (terms.InterruptionPrice ?? 0);
        profit += party == feeder.InterruptibleOwner ? interruption : 0;
        if (party == FeederSystem.Operator)
        {
            // The buses' profits have paid for their own share of the import. The rest includes the losses.
            var restKw = Network.ImportKw - feeder.SharedLoadKw(Period) + InjectedKw.Sum();
            profit += Hours * ((OtherLoadsPrice * OtherServedKw) - (feeder.UpstreamPrice[Period] * restKw));
            profit -= interruption;
        }

        return profit;
    }

    /// <summary>What a party's plants, storage, turbine, interruptions and outages cost it.</summary>
    public double TrueCost(int party) => Hours * (SupportCostPerHour(party)
        + Markets.SelectMany(market => market.Traders).Where(one => one.Index == party).Sum(one => one.CostPerHour));

    private double SupportCostPerHour(int party)
    {
        var turbine = Network.TurbineKw * (feeder.Settings.Turbine?.Cost ?? 0);
        var interruption = Network.InterruptedKw * (feeder.Settings.Interruptible?.Cost ?? 0);
        return (party == FeederSystem.Operator ? turbine + (Network.ShedKw * feeder.OutagePrice) : 0)
            + (party == feeder.InterruptibleOwner ? interruption : 0);
    }
}
