using BidLab.Markets.Cases;

namespace BidLab.Markets.Blocks;

/// <summary>The periods that clear together: from the first, up to but not including the end.</summary>
internal readonly record struct Window(int First, int End)
{
    public int Count => End - First;

    public IEnumerable<int> Periods => Enumerable.Range(First, Count);

    /// <summary>The windows that start at some rising periods, the last of which runs to an end.</summary>
    public static IEnumerable<Window> Between(IEnumerable<int> firsts, int end)
    {
        List<int> cuts = [.. firsts, end];
        return cuts.Zip(cuts.Skip(1), (first, next) => new Window(first, next));
    }

    /// <summary>The first period of each run of some days.</summary>
    public static IEnumerable<int> Firsts(Case system, int days) =>
        system.Days().Chunk(days).Select(run => run[0].First);

    public bool Overlaps(int first, int count) => first < End && first + count > First;

    /// <summary>The part of an order's periods that lies in the window.</summary>
    public Order Cut(Order order)
    {
        var part = Math.Max(0, First - order.First)..Math.Min(order.Mw.Length, End - order.First);
        return order with { First = Math.Max(order.First, First), Mw = order.Mw[part], Prices = order.Prices[part] };
    }
}
