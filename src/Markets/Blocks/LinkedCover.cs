namespace BidLab.Markets.Blocks;

/// <summary>
/// Part of a block's loss that the gain of a block linked below it covers. The auction accepted the two together, so
/// the load owes neither anything for that loss.
/// </summary>
/// <param name="Parent">The order that loses.</param>
/// <param name="Child">Its child, or a child of that.</param>
/// <param name="Amount">In money.</param>
internal readonly record struct LinkedCover(int Parent, int Child, double Amount)
{
    /// <summary>Covers losses from the bottom of each family up, from all gains below in proportion.</summary>
    public static List<LinkedCover> Of(IReadOnlyList<OrderResult> orders)
    {
        var children = orders.Index().ToLookup(order => order.Item.Order.Parent, order => order.Index);
        var gains = orders.Select(order => Math.Max(0, order.Surplus)).ToArray();
        var covers = new List<LinkedCover>();
        foreach (var root in children[null])
        {
            Cover(root);
        }

        return covers;

        // Returns the order and all below it.
        List<int> Cover(int parent)
        {
            List<int> below = [.. children[orders[parent].Order.Name].SelectMany(Cover)];
            var (loss, spare) = (-orders[parent].Surplus, below.Sum(child => gains[child]));
            foreach (var child in below.Where(child => loss > 0 && gains[child] > 0))
            {
                covers.Add(new LinkedCover(parent, child, gains[child] * Math.Min(1, loss / spare)));
                gains[child] -= covers[^1].Amount;
            }

            return [parent, .. below];
        }
    }
}
