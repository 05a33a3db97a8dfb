namespace BidLab.Markets.Feeder;

/// <summary>Every party's decision at every shared bus in every period. It starts with all storage idle.</summary>
internal sealed class FeederPlan(FeederSystem feeder)
{
    private readonly Decision[][][] _decisions =
    [
        .. Enumerable.Range(0, feeder.Case.Periods)
            .Select(_ => feeder.SharedBuses.Select(_ => new Decision[feeder.Parties.Count]).ToArray()),
    ];

    /// <summary>The decisions of a period, by shared bus and then by party.</summary>
    public Decision[][] this[int period] => _decisions[period];

    public FeederPlan Copy() => new FeederPlan(feeder).Fill((period, bus, party) => _decisions[period][bus][party]);

    /// <summary>Clears the periods in turn. The one <paramref name="clearing"/> is yielded after each.</summary>
    public IEnumerable<FeederPeriod> Run(FeederPeriod clearing)
    {
        for (var period = 0; period < _decisions.Length; period++)
        {
            clearing.Clear(period, _decisions[period], period == 0 ? 0 : clearing.Interruptions);
            yield return clearing;
        }
    }

    /// <summary>A party's profit over all periods or, with none named, that of all parties.</summary>
    public double Profit(FeederPeriod clearing, int? party) => Run(clearing).Sum(cleared => cleared.Profit(party));

    /// <summary>By period, for how many running load had been interrupted before it.</summary>
    public int[] Interruptions(FeederPeriod clearing) => [0, .. Run(clearing).Select(cleared => cleared.Interruptions)];

    /// <summary>Rewrites every decision, given its period, shared bus and party.</summary>
    public FeederPlan Fill(Func<int, int, int, Decision> decide)
    {
        foreach (var (period, buses) in _decisions.Index())
        {
            foreach (var (bus, decisions) in buses.Index())
            {
                for (var party = 0; party < decisions.Length; party++)
                {
                    decisions[party] = decide(period, bus, party);
                }
            }
        }

        return this;
    }

    /// <summary>What a site's storage holds at the start of each period of a day, and at its end.</summary>
    public double[] Charges(int bus, int party, (int First, int Count) day)
    {
        var charges = new double[day.Count + 1];
        if (feeder.SharedBuses[bus].Sites[party]?.Storage is { } storage)
        {
            charges[0] = storage.EndCharge;
            for (var step = 0; step < day.Count; step++)
            {
                var powerKw = _decisions[day.First + step][bus][party].StorageKw;
                charges[step + 1] = storage.NextCharge(charges[step], powerKw, feeder.Case.PeriodHours);
            }
        }

        return charges;
    }
}
