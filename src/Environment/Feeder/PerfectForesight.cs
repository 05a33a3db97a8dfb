using BidLab.Markets;
using BidLab.Markets.Feeder;
using BidLab.Markets.Solvers;

namespace BidLab.Environments.Feeder;

/// <summary>
/// What a party's storage adds to its profit, against idle storage and the rivals' plans as they are.
/// </summary>
/// <param name="Party">The owner.</param>
/// <param name="Planned">With its own schedule.</param>
/// <param name="Possible">With the best schedule.</param>
internal sealed record StorageGain(string Party, double Planned, double Possible)
{
    public double? Share => Possible > 1e-9 ? Planned / Possible : null;
}

/// <summary>
/// The linear program of an owner that sells at a tariff and knows the whole day. No learner sees it.
/// </summary>
internal sealed class PerfectForesight(FeederPeriod clearing, FeederPlan plan)
{
    private readonly FeederSystem _feeder = clearing.Feeder;

    /// <summary>One for each party with storage. None under bargaining, where prices depend on the schedule.</summary>
    public IReadOnlyList<StorageGain> Gains()
    {
        var sites =
            from market in clearing.Markets.Index()
            from trader in market.Item.Traders
            where trader.Site?.Storage is not null && clearing.Terms is { UsesStorage: true, Bargains: false }
            from day in _feeder.Case.Days()
            orderby trader.Index
            select GainOf(market.Index, trader, day);
        return
        [
            .. sites.GroupBy(gain => gain.Party, (party, gains) =>
                new StorageGain(party, gains.Sum(gain => gain.Planned), gains.Sum(gain => gain.Possible))),
        ];
    }

    private StorageGain GainOf(int bus, Trader trader, (int First, int Count) day)
    {
        var market = clearing.Markets[bus];
        var (planned, roomKw) = (0.0, new double[day.Count]);
        for (var period = day.First; period < day.First + day.Count; period++)
        {
            Decision[] decisions = [.. plan[period][bus]];
            market.Clear(period, decisions);
            planned += market.Profit(trader);

            decisions[trader.Index] = new Decision(1, 0);
            market.Clear(period, decisions);
            planned -= market.Profit(trader);
            roomKw[period - day.First] = market.RoomKw(period, trader.Index, decisions);
        }

        var site = trader.Site!;
        var possible =
            BestProfit(site, day.First, roomKw, site.Storage!.Power) - BestProfit(site, day.First, roomKw, 0);
        return new StorageGain(trader.Party.Name, planned, possible);
    }

    private double BestProfit(Site site, int first, double[] roomKw, double powerKw)
    {
        var (storage, hours) = (site.Storage!, _feeder.Case.PeriodHours);
        using var model = new Model();
        var charge = model.AddVariable(storage.EndCharge, storage.EndCharge);
        for (var step = 0; step < roomKw.Length; step++)
        {
            var tariff = clearing.Terms.Tariff[first + step];
            var produced = model.AddVariable(0, site.AvailableKw(first + step), hours * site.Settings.Cost);
            var charged = model.AddVariable(0, powerKw);
            var discharged = model.AddVariable(0, powerKw, hours * site.StorageCost);
            var bought = model.AddVariable(0, powerKw, hours * tariff);
            var sold = model.AddVariable(0, roomKw[step], -hours * tariff);
            var fedIn = model.AddVariable(0, site.FeedInLimitKw, -hours * _feeder.Settings.FeedInPrice);
            var next = model.AddVariable(storage.Floor, storage.Capacity);

            model.AddEquality([produced, discharged, bought, -charged, -sold, -fedIn], 0);
            model.AddEquality(
                [charge, hours * storage.Efficiency * charged, -hours / storage.Efficiency * discharged, -next], 0);
            charge = next;
        }

        model.SetBounds(charge, storage.EndCharge, storage.EndCharge);
        return -(model.SolveToAnyOptimum() ?? throw new SolveException("no storage schedule is feasible.")).Objective;
    }
}
