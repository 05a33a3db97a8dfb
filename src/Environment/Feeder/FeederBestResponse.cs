using BidLab.Markets.Cases;
using BidLab.Markets.Feeder;

namespace BidLab.Environments.Feeder;

/// <summary>
/// A party's best plan. Bus by bus and day by day, dynamic programming over its charge and the run of interruptions
/// finds its best offers and storage schedule. Rivals see nothing that it does, so their frozen decisions stand.
/// Charges and offers lie on fine grids, which makes a gain a lower bound.
/// </summary>
internal sealed class FeederBestResponse(FeederPeriod clearing, Detail detail)
{
    private const int QuickDays = 4;

    private readonly FeederSystem _feeder = clearing.Feeder;
    private readonly double _hours = clearing.Feeder.Case.PeriodHours;

    // The steps of charge in an hour of full discharge. At an efficiency of 0.9, an hour of full charging is then
    // almost a whole number of them too.
    private readonly int _stepsPerHour = detail == Detail.Full ? 21 : 5;
    private readonly int _offerLevels = detail == Detail.Full ? 21 : 3;

    /// <summary>What the decision now in the plan is worth, or null if the network cannot carry it.</summary>
    private delegate (double Profit, bool Interrupts)? Appraisal(Search search, int period, bool mayInterrupt);

    // A quick search covers a few days, which stand for all.
    private List<(int First, int Count)> Days
    {
        get
        {
            var all = _feeder.Case.Days();
            var stride = detail == Detail.Full ? 1 : (int)Math.Ceiling((double)all.Count / QuickDays);
            return [.. all.Where((_, day) => day % stride == 0)];
        }
    }

    /// <summary>What a party could gain by changing its own part of a plan.</summary>
    public double Gain(FeederPlan played, int party) =>
        OverAllDays(To(played, party, party).Profit(clearing, party) - played.Profit(clearing, party));

    /// <summary>
    /// What it could gain on average against rivals that mix. The best plan against some draws is scored on those,
    /// which errs high, and on fresh ones, which errs low.
    /// </summary>
    public (double High, double Low) Gain(IReadOnlyList<FeederPlan> draws, IReadOnlyList<FeederPlan> fresh, int party)
    {
        var best = To(draws, new FeederPlan(_feeder).Fill((t, bus, one) => new(draws[0][t][bus][one].Limit, 0)), party);
        var searched = Days.SelectMany(day => Enumerable.Range(day.First, day.Count)).ToHashSet();
        double GainIn(FeederPlan played) => new FeederPlan(_feeder)
            .Fill((t, bus, one) => (one == party && searched.Contains(t) ? best : played)[t][bus][one])
            .Profit(clearing, party) - played.Profit(clearing, party);

        try
        {
            var high = OverAllDays(draws.Average(GainIn));
            return (high, Math.Min(high, OverAllDays(fresh.Average(GainIn))));
        }
        catch (Markets.SolveException)
        {
            // Against some draw the network cannot carry this deviation, so it is not open to the party.
            return (0, 0);
        }
    }

    /// <summary>The plan with one party's part at its best. The whole feeder is cleared for each candidate.</summary>
    /// <param name="played">The plan.</param>
    /// <param name="party">Whose decisions change.</param>
    /// <param name="beneficiary">Whose profit counts; null for the sum over all parties.</param>
    public FeederPlan To(FeederPlan played, int party, int? beneficiary)
    {
        (double, bool)? Cleared(Search search, int period, bool mayInterrupt)
        {
            try
            {
                clearing.Clear(period, search.Plan[period], mayInterrupt ? 0 : _feeder.LongestInterruption);
                return (clearing.Profit(beneficiary), clearing.Interruptions > 0);
            }
            catch (Markets.SolveException)
            {
                return null;
            }
        }

        var runs = clearing.Terms.InterruptionPrice is null ? null : played.Interruptions(clearing);
        return Improve(played.Copy(), party, Cleared, runs);
    }

    /// <summary>A plan with one party's part at its best on average against draws of its rivals.</summary>
    public FeederPlan To(IReadOnlyList<FeederPlan> draws, FeederPlan start, int party)
    {
        var payoffs = BusPayoff.Of(clearing, draws);
        (double, bool)? Expected(Search search, int period, bool mayInterrupt) =>
            (payoffs[period][search.Bus].Mean(party, search.Plan[period][search.Bus][party]), false);

        return Improve(start.Copy(), party, Expected, runs: null);
    }

    private double OverAllDays(double gain) => Math.Max(0, gain) * _feeder.Case.Days().Count / Days.Count;

    // Without runs, interruptions do not link the periods.
    private FeederPlan Improve(FeederPlan plan, int party, Appraisal appraise, int[]? runs)
    {
        foreach (var (bus, _) in _feeder.SharedBuses.Index().Where(shared => shared.Item.Admits(party)))
        {
            foreach (var day in Days)
            {
                // A grid through the idle schedule finds far moves. One through the best so far finds near ones.
                var search = new Search(plan, bus, party, day, runs?[day.First], appraise);
                var charges = plan.Charges(bus, party, day);
                var near = BestPath(search, charges);
                var stepKwh = GridOf(StorageOf(search)).StepKwh;
                var areOneGrid = charges.All(kwh => !(Math.Abs(Math.IEEERemainder(kwh - charges[0], stepKwh)) > 1e-9));
                var far = areOneGrid ? null : BestPath(search, Array.ConvertAll(charges, _ => charges[0]));
                if (far?.Profit > near?.Profit)
                {
                    Adopt(search, far);
                    near = BestPath(search, plan.Charges(bus, party, day));
                }

                Adopt(search, near);
            }
        }

        return plan;
    }

    private (int Reach, double StepKwh) GridOf(Storage? storage)
    {
        var reach = Math.Max(1, (int)Math.Round(_stepsPerHour * _hours));
        return storage is null ? (0, 0) : (reach, storage.Power * _hours / storage.Efficiency / reach);
    }

    private static void Adopt(Search search, Path? path)
    {
        for (var period = search.Day.First + search.Day.Count - 1; path?.Before is not null; period--)
        {
            search.Plan[period][search.Bus][search.Party] = path.Decision;
            path = path.Before;
        }
    }

    private Storage? StorageOf(Search search) =>
        clearing.Terms.UsesStorage ? _feeder.SharedBuses[search.Bus].Sites[search.Party]?.Storage : null;

    /// <summary>
    /// The best day among those whose charge is always a whole number of steps from a given schedule's.
    /// </summary>
    private Path? BestPath(Search search, double[] schedule)
    {
        var storage = StorageOf(search);
        var (reach, stepKwh) = GridOf(storage);
        var paths = new Dictionary<(int Offset, int Run), Path> { [(0, search.Run ?? 0)] = new(0, default, null) };
        for (var step = 0; step < search.Day.Count; step++)
        {
            var (period, charge) = (search.Day.First + step, schedule[step + 1]);
            var (low, high) = storage?.ChargeRange((search.Day.Count - step - 1) * _hours) ?? (charge, charge);
            var moves =
                from change in Enumerable.Range(-2 * reach, (4 * reach) + 1)
                let kw = storage?.PowerToReach(schedule[step], charge + (change * stepKwh), _hours) ?? 0
                where Math.Abs(kw) <= (storage?.Power ?? 0) + 1e-9
                let options = Options(search, period, kw, mayInterrupt: true)
                select (change, options, search.Run is null ? options : Options(search, period, kw, false));
            paths = Extend(paths, [.. moves], offset => charge + (offset * stepKwh) is var next
                && next >= low - 1e-7 && next <= high + 1e-7);
        }

        return paths.Values.MaxBy(path => path.Profit);
    }

    private Dictionary<(int Offset, int Run), Path> Extend(
        Dictionary<(int Offset, int Run), Path> paths, (int, Option[], Option[])[] moves, Func<int, bool> isAllowed)
    {
        var longer = new Dictionary<(int Offset, int Run), Path>();
        foreach (var ((offset, run), path) in paths)
        {
            foreach (var (change, options, optionsAtRest) in moves.Where(move => isAllowed(offset + move.Item1)))
            {
                foreach (var option in run < _feeder.LongestInterruption ? options : optionsAtRest)
                {
                    var key = (offset + change, option.Interrupts ? run + 1 : 0);
                    var profit = path.Profit + option.Profit;
                    if (!longer.TryGetValue(key, out var rival) || profit > rival.Profit)
                    {
                        longer[key] = new Path(profit, option.Decision, path);
                    }
                }
            }
        }

        return longer;
    }

    /// <summary>
    /// For one power of the storage, the best offer that leads to an interruption and the best that does not.
    /// </summary>
    private Option[] Options(Search search, int period, double storageKw, bool mayInterrupt)
    {
        var (decisions, party) = (search.Plan[period], _feeder.Parties[search.Party]);
        var kept = decisions[search.Bus][search.Party];
        var options = new List<Option>();
        var canSell = _feeder.SharedBuses[search.Bus].Sites[search.Party]?.AvailableKw(period) + storageKw is not <= 0;
        for (var level = 0; level <= (clearing.Terms.Bargains && canSell ? _offerLevels : 0); level++)
        {
            var limit = level == 0
                ? kept.Limit
                : double.Lerp(party.LowestOffer, party.HighestOffer, (level - 1.0) / (_offerLevels - 1));
            var decision = decisions[search.Bus][search.Party] = new Decision(limit, storageKw);
            if (search.Appraise(search, period, mayInterrupt) is not var (profit, interrupts))
            {
                break;
            }

            options.Add(new Option(decision, profit, interrupts));
        }

        decisions[search.Bus][search.Party] = kept;
        return [.. options.GroupBy(option => option.Interrupts, (_, alike) => alike.MaxBy(option => option.Profit))];
    }

    private sealed record Search(
        FeederPlan Plan, int Bus, int Party, (int First, int Count) Day, int? Run, Appraisal Appraise);

    private sealed record Path(double Profit, Decision Decision, Path? Before);

    private readonly record struct Option(Decision Decision, double Profit, bool Interrupts);
}
