using BidLab.Markets.Files;

namespace BidLab.Interop.Import;

/// <summary>Converts ASSUME's bids to buy, each a volume at a price, into loads.</summary>
internal sealed class AssumeDemand(AssumeStudy study, Conversion conversion, AssumeGrid grid)
{
    // ASSUME's default.
    private const double UsualPrice = 3000;
    private const int MostBids = 1000;

    private readonly List<(UnitRow Unit, string Name, string? Bus, double[] Mw, double Price)> _bids = [];

    public void Add(UnitRow demand, string strategy)
    {
        var price = AssumeUnits.ValueOf(demand, "price", UsualPrice);
        if (demand.Table.Has("price") && demand["price"] is null)
        {
            conversion.Note("Demand with a blank price bids 0, as it does in ASSUME.", demand.Name);
        }

        if (strategy.Contains("elastic", StringComparison.Ordinal))
        {
            foreach (var (k, (mw, stepPrice)) in ElasticBids(demand, price).Index())
            {
                Bid(demand, $"{demand.Name} bid {k + 1}", [study.AsVolume(mw)], stepPrice);
            }

            return;
        }

        if (strategy is not ("naive" or "naive_eom" or "demand_energy_naive"))
        {
            conversion.Note($"Demand with the strategy {strategy} bids its whole series at its price.", demand.Name);
        }

        var series = study.Series("demand_df", demand.Name);
        if (series is null)
        {
            conversion.Note("Demand without a column in demand_df.csv is 0, as it is in ASSUME.", demand.Name);
        }

        Bid(demand, demand.Name, [.. (series ?? [0]).Select(mw => study.AsVolume(Math.Abs(mw)))], price);
    }

    public void Bid(UnitRow unit, string name, double[] mw, double price) =>
        _bids.Add((unit, conversion.FreeName(name, "load"), grid.BusOf(unit), mw, study.AsBid(price)));

    /// <summary>Bids at the top price become fixed loads, which are shed at it. Any other keeps its price.</summary>
    public void AddLoads()
    {
        var top = _bids.Select(bid => bid.Price).Append(study.AsBid(UsualPrice)).Max();
        conversion.ValueOfLostLoad = top;
        conversion.Loads.AddRange(_bids.Select(bid => Nodes.Map(
            bid.Unit.Place,
            ("name", bid.Name),
            ("bus", bid.Bus),
            ("mw", conversion.SeriesKey(bid.Name, "mw", bid.Mw)),
            ("bid_price", bid.Price < top ? bid.Price : null))));
    }

    private static IEnumerable<(double Mw, double Price)> ElasticBids(UnitRow demand, double topPrice)
    {
        var mostMw = Math.Max(Math.Abs(demand["min_power"] ?? 0), Math.Abs(demand.Required("max_power")));
        var count = demand["num_bids"] is >= 2 and <= MostBids and var bids
            ? (int)bids
            : throw demand.Fault($"is elastic. Give it a num_bids from 2 to {MostBids}.");
        switch (demand.Text("elasticity_model"))
        {
            case "linear":
                return Enumerable.Range(0, count).Select(k => (mostMw / count, topPrice * (count - k) / count));

            // volume = most * price^elasticity, in equal steps after the volume that is wanted at the top price
            case "isoelastic" when demand["elasticity"] is < 0 and var elasticity && topPrice >= 1:
                var first = Math.Pow(topPrice, elasticity);
                var step = (1 - first) / (count - 1);
                return Enumerable.Range(1, count - 1)
                    .Select(k => (mostMw * step, Math.Pow(first + (k * step), 1 / elasticity)))
                    .Prepend((mostMw * first, topPrice));

            default:
                throw demand.Fault(
                    "is elastic. Give it the elasticity_model linear, or isoelastic with an elasticity below 0 and a "
                    + "price of 1 or more.");
        }
    }
}
