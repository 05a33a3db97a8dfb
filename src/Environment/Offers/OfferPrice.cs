namespace BidLab.Environments.Offers;

/// <summary>A flat offer's price: a rival who passes it gains or loses a whole block at once.</summary>
/// <param name="Price">The price.</param>
/// <param name="Product">Offers compete only with those of the same number. Energy is 0.</param>
internal readonly record struct OfferPrice(double Price, int Product = 0)
{
    /// <summary>The positions on a line at which a price that the player moves meets one that it does not.</summary>
    public static IEnumerable<double> Crossings(
        Func<double[][], IEnumerable<OfferPrice>> pricesAt, double[][] actions, int player, ActionLine line)
    {
        List<OfferPrice> At(double[] own) => [.. pricesAt([.. actions.Select((one, p) => p == player ? own : one)])];

        var ends = At(line.From).Zip(At(line.To)).ToLookup(pair => pair.First != pair.Second);
        var crossings =
            from own in ends[true]
            from rival in ends[false]
            where rival.First.Product == own.First.Product
            select (rival.First.Price - own.First.Price) / (own.Second.Price - own.First.Price);
        return [.. crossings.Where(position => position is >= 0 and <= 1).Distinct()];
    }
}
