using BidLab.Markets.Cases;
using BidLab.Markets.Feeder;

namespace BidLab.Environments.Feeder;

/// <summary>
/// What a party could gain by changing its own plan. Bus by bus and day by day, dynamic programming over its charge
/// and the run of interruptions finds its best offers and storage schedule, with the whole feeder cleared for each
/// candidate. Rivals see nothing that it does, so their frozen decisions stand. Charges and offers lie on fine grids,
/// which makes the gain a lower bound.
/// </summary>
internal sealed class FeederBestResponse(FeederPeriod clearing, FeederPlan played, Detail detail)
{
    private const int QuickDays = 4;

    private readonly FeederSystem _feeder = clearing.Feeder;
    private readonly double _hours = clearing.Feeder.Case.PeriodHours;

    // The steps of charge in an hour of full discharge. At an efficiency of 0.9, an hour of full charging is then
    // almost a whole number of them too.
    private readonly int _stepsPerHour = detail == Detail.Full ? 21 : 5;
    private readonly int _offerLevels = detail == Detail.Full ? 21 : 3;

    public double Gain(int party)
    {
        var allDays = _feeder.Case.Days();
        var stride = detail == Detail.Full ? 1 : (int)Math.Ceiling((double)allDays.Count / QuickDays);
        var days = allDays.Where((_, day) => day % stride == 0).ToList();
        int[] runs = [0, .. played.Run(clearing).Select(cleared => cleared.Interruptions)];
        var plan = played.Copy();
        foreach (var (bus, _) in _feeder.SharedBuses.Index().Where(shared => shared.Item.Admits(party)))
        {
            foreach (var day in days)
            {
                // A grid through the idle schedule finds far moves. One through the best so far finds near ones.
                var search = new Search(plan, bus, party, day, runs[day.First]);
                var idle = Enumerable.Repeat(StorageOf(search)?.EndCharge ?? 0, day.Count + 1);
                var far = StorageOf(search) is null ? null : BestPath(search, [.. idle]);
                var near = BestPath(search, plan.Charges(bus, party, day));
                if (far?.Profit > near!.Profit)
                {
                    Adopt(search, far);
                    near = BestPath(search, plan.Charges(bus, party, day));
                }

                Adopt(search, near);
            }
        }

        return Math.Max(0, Profit(plan, party) - Profit(played, party)) * allDays.Count / days.Count;
    }

    private static void Adopt(Search search, Path? path)
    {
        for (var period = search.Day.First + search.Day.Count - 1; path?.Before is not null; period--)
        {
            search.Plan[period][search.Bus][search.Party] = path.Decision;
            path = path.Before;
        }
    }

    private double Profit(FeederPlan plan, int party) => plan.Run(clearing).Sum(cleared => cleared.Profit(party));

    private Storage? StorageOf(Search search) =>
        clearing.Terms.UsesStorage ? _feeder.SharedBuses[search.Bus].Sites[search.Party]?.Storage : null;

    /// <summary>
    /// The best day among those whose charge is always a whole number of steps from a given schedule's.
    /// </summary>
    private Path? BestPath(Search search, double[] schedule)
    {
        var storage = StorageOf(search);
        var reach = storage is null ? 0 : Math.Max(1, (int)Math.Round(_stepsPerHour * _hours));
        var stepKwh = storage is null ? 0 : storage.Power * _hours / storage.Efficiency / reach;
        var paths = new Dictionary<(int Offset, int Run), Path> { [(0, search.FirstRun)] = new(0, default, null) };
        for (var step = 0; step < search.Day.Count; step++)
        {
            var (period, charge) = (search.Day.First + step, schedule[step + 1]);
            var (low, high) = storage?.ChargeRange((search.Day.Count - step - 1) * _hours) ?? (charge, charge);
            var moves =
                from change in Enumerable.Range(-2 * reach, (4 * reach) + 1)
                let kw = storage?.PowerToReach(schedule[step], charge + (change * stepKwh), _hours) ?? 0
                where Math.Abs(kw) <= (storage?.Power ?? 0) + 1e-9
                select (change, Options(search, period, kw, mayInterrupt: true), Options(search, period, kw, false));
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
        for (var level = 0; level <= (clearing.Terms.Bargains ? _offerLevels : 0); level++)
        {
            var limit = level == 0
                ? kept.Limit
                : double.Lerp(party.LowestOffer, party.HighestOffer, (level - 1.0) / (_offerLevels - 1));
            var decision = decisions[search.Bus][search.Party] = new Decision(limit, storageKw);
            try
            {
                clearing.Clear(period, decisions, mayInterrupt ? 0 : _feeder.LongestInterruption);
                options.Add(new Option(decision, clearing.Profit(search.Party), clearing.Interruptions > 0));
            }
            catch (Markets.SolveException)
            {
                // The network cannot carry this deviation, so it is not open to the party.
                break;
            }
        }

        decisions[search.Bus][search.Party] = kept;
        return [.. options.GroupBy(option => option.Interrupts, (_, alike) => alike.MaxBy(option => option.Profit))];
    }

    private sealed record Search(FeederPlan Plan, int Bus, int Party, (int First, int Count) Day, int FirstRun);

    private sealed record Path(double Profit, Decision Decision, Path? Before);

    private readonly record struct Option(Decision Decision, double Profit, bool Interrupts);
}
