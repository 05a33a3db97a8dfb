using BidLab.Environments.Results;
using BidLab.Markets.Blocks;
using BidLab.Markets.Files;
using BidLab.Markets.Metrics;

namespace BidLab.Environments.Blocks;

/// <summary>What <c>bidlab clear</c> shows of the blocks market.</summary>
internal static class BlockClearingResult
{
    private const int MostListed = 10;

    public static ClearingResult Of(BlockMetrics metrics)
    {
        var (settled, outcome) = (metrics.Settled, metrics.Settled.Outcome);
        var figures = metrics.All()
            .Where(value => value.Value is not null && value.Metric != Metric.ProductionCost)
            .Select(value => KeyValuePair.Create(value.Metric.Key, value.Value!.Value));
        var periods = outcome.Periods.Select(
            (period, t) => period with { Extras = [.. Extras(settled, t).Where(extra => extra.Values.Count > 0)] });

        // As in MATPOWER and the other markets, this cost is net of what dispatchable loads are worth.
        var loads = outcome.Market.System.Generators
            .Select((unit, g) => unit.IsLoad ? BlockCosts.Production(outcome, g) : 0);
        return new ClearingResult(metrics.Standard.ProductionCost + loads.Sum(), [.. periods])
        {
            Figures = [.. figures, new("mip_gap", outcome.MipGap)],
            Notices = [.. metrics.Warnings(), .. OrderNotices(settled)],
        };
    }

    private static IEnumerable<string> OrderNotices(BlockSettlement settled)
    {
        var hours = settled.Outcome.Market.System.PeriodHours;
        var (rejected, curtailed) = (new List<string>(), new List<string>());
        foreach (var result in settled.Orders)
        {
            var (name, gain) = (result.Order.Name, result.ForgoneSurplus);
            if (result.Status == OrderStatus.ParadoxicallyRejected)
            {
                rejected.Add($"Block {name} is paradoxically rejected: it would have gained {gain:0.##}.");
            }

            if (result.CurtailedMw > 0)
            {
                curtailed.Add($"Block {name} is accepted, but curtailed by {hours * result.CurtailedMw:0.###} MWh.");
            }
        }

        return [.. Shortened(rejected), .. Shortened(curtailed)];
    }

    private static IEnumerable<string> Shortened(List<string> notices) => notices.Count <= MostListed
        ? notices
        : [.. notices.Take(MostListed), $"So are {notices.Count - MostListed} more blocks, which --json shows."];

    private static IEnumerable<Extra> Extras(BlockSettlement settled, int t)
    {
        var outcome = settled.Outcome;
        var system = outcome.Market.System;
        var open = settled.Orders.Where(result => result.Order.First <= t && t < result.Order.End).ToList();
        var paradoxical = open
            .Where(result => result.Status == OrderStatus.ParadoxicallyRejected)
            .Select(result => (result.Order.Name, new Award(result.Order.First, result.Order.Mw).At(t)));
        yield return Extra.ByBus("auction_prices", system, bus => outcome.Auction.Periods[t].Prices[bus]);
        yield return Extra.Of("awarded_mw", open.Select(result => (result.Order.Name, result.Awarded.At(t))));
        yield return Extra.Of("delivered_mw", open.Select(result => (result.Order.Name, result.Delivered.At(t))));
        yield return Extra.Of("paradoxically_rejected_mw", paradoxical);
        yield return Extra.ByUnit("on", system, g => outcome.On[t][g] ? 1 : 0);
        var services = outcome.Services.Zip(settled.Prices).Where(pair => pair.First.Period == t);
        foreach (var extra in services.SelectMany(pair => Extras(outcome.Market, pair.First, pair.Second)))
        {
            yield return extra;
        }
    }

    private static IEnumerable<Extra> Extras(BlockCase market, ServiceResult service, RegulationPrices prices)
    {
        var (units, way) = (market.System.Generators, SettingKey.Word(service.Direction));
        if (service.Capacity.RequiredMw > 0)
        {
            var names = market.Providers.Select(provider => units[provider.Unit].Name).ToList();
            yield return Extra.Of($"regulation_{way}_mw", names.Zip(service.CapacityMw));
            yield return Extra.Of($"mileage_{way}_mw", names.Zip(service.MileageMw));
            yield return Extra.Of(
                $"regulation_{way}",
                [
                    ("total_price", prices.Total), ("mileage_price", prices.Mileage),
                    ("capacity_price", prices.Capacity),
                    ("required_mw", service.Capacity.RequiredMw), ("shortfall_mw", service.Capacity.ShortfallMw),
                    ("required_mileage_mw", service.Mileage.RequiredMw),
                    ("mileage_shortfall_mw", service.Mileage.ShortfallMw),
                ]);
        }

        if (service.Reserve is { RequiredMw: > 0 } reserve)
        {
            yield return Extra.Of(
                $"reserve_{way}_mw", market.ReserveUnits.Select(g => units[g].Name).Zip(service.ReserveMw));
            yield return Extra.Of(
                $"reserve_{way}",
                [("price", reserve.Price), ("required_mw", reserve.RequiredMw), ("shortfall_mw", reserve.ShortfallMw)]);
        }
    }
}
