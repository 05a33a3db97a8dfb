namespace BidLab.Environments.Results;

/// <summary>The tables that say how offers and prices are spread, as quantiles.</summary>
internal static class Distributions
{
    public const string OffersName = "offer-distribution";
    public const string PricesName = "price-distribution";

    private const int Quantiles = 100;

    /// <summary>The prices that consumers pay, weighted by the energy that they buy.</summary>
    public static ResultTable Prices(IEnumerable<(double Value, double Weight)> prices)
    {
        var table = new ResultTable(PricesName, "quantile", "price");
        foreach (var (quantile, price) in QuantilesOf(prices))
        {
            table.Add(quantile, price);
        }

        return table;
    }

    /// <summary>Each number of each player's action, over all stages together.</summary>
    public static ResultTable Offers(
        IReadOnlyList<Player> players, Func<int, IEnumerable<(double[] Action, double Weight)>> actionsOf)
    {
        var table = new ResultTable(OffersName, "player", "dimension", "quantile", "action");
        foreach (var (player, seat) in players.Index())
        {
            var played = actionsOf(player).ToList();
            for (var i = 0; i < seat.Actions.Size; i++)
            {
                foreach (var (quantile, value) in QuantilesOf(played.Select(one => (one.Action[i], one.Weight))))
                {
                    table.Add(seat.Name, i + 1, quantile, value);
                }
            }
        }

        return table;
    }

    /// <summary>The quantiles of weighted values. Of a run of equal ones, only its ends are given.</summary>
    public static IEnumerable<(double Quantile, double Value)> QuantilesOf(
        IEnumerable<(double Value, double Weight)> samples)
    {
        var sorted = samples.Where(sample => sample.Weight > 0).OrderBy(sample => sample.Value).ToList();
        var (total, below, next) = (sorted.Sum(sample => sample.Weight), 0.0, 0);
        var values = new double[sorted.Count == 0 ? 0 : Quantiles];
        for (var k = 0; k < values.Length; k++)
        {
            while (next < sorted.Count - 1 && below + sorted[next].Weight < total * (k + 0.5) / Quantiles)
            {
                below += sorted[next++].Weight;
            }

            values[k] = sorted[next].Value;
        }

        return values.Index()
            .Where(at => at.Index is 0 or Quantiles - 1 || values[at.Index - 1] != values[at.Index + 1])
            .Select(at => ((at.Index + 0.5) / Quantiles, at.Item));
    }
}
