namespace BidLab.Markets.Blocks;

internal enum OrderStatus
{
    Accepted,
    PartlyAccepted,
    Rejected,

    /// <summary>A block that was rejected, though it would have gained at the prices that are paid.</summary>
    ParadoxicallyRejected,
}

/// <summary>How one order fared, in money over all its periods.</summary>
/// <param name="Order">The order.</param>
/// <param name="Awarded">What stage 1 gave it.</param>
/// <param name="Delivered">What stage 2 did.</param>
/// <param name="Surplus">What it gains over its limit prices at the nodal prices, before make-whole.</param>
/// <param name="ForgoneSurplus">
/// For a rejected block, what all of it would have gained at its best start, if anything.
/// </param>
internal sealed record OrderResult(Order Order, Award Awarded, Award Delivered, double Surplus, double ForgoneSurplus)
{
    /// <summary>What its children's gains cover of its loss; or, negative, what it covers of its parents'.</summary>
    public double LinkedCover { get; init; }

    /// <summary>What brings the loss that is left back to zero.</summary>
    public double MakeWhole => Ledgers.MakeWhole.Payment(-LinkedCover, Surplus);

    /// <summary>
    /// The volume that decides its status: a block is decided in stage 1, and any other order in stage 2.
    /// </summary>
    public Award Accepted => Order.IsBlock ? Awarded : Delivered;

    public OrderStatus Status =>
        ForgoneSurplus > 0 ? OrderStatus.ParadoxicallyRejected
        : Accepted.IsEmpty ? OrderStatus.Rejected
        : Order.Mw.Sum() - Accepted.Mw.Sum() > Award.NoticeableMw ? OrderStatus.PartlyAccepted
        : OrderStatus.Accepted;

    /// <summary>What stage 2 took back from a block, in MW summed over its periods.</summary>
    public double CurtailedMw =>
        Awarded.Mw.Sum() - Delivered.Mw.Sum() is var mw && Order.IsBlock && mw > Award.NoticeableMw ? mw : 0;

    public static OrderResult Of(BlockOutcome outcome, int index)
    {
        var (order, awarded, delivered) =
            (outcome.Market.Orders[index], outcome.Auction.Awards[index], outcome.Deliveries[index]);
        double Surplus(int first, double[] mw) =>
            outcome.Market.System.PeriodHours * order.Surplus(first, mw, t => outcome.Periods[t].Prices[order.Bus]);

        var forgone = order.IsBlock && awarded.IsEmpty
            ? Enumerable.Range(order.First, order.MaxDelay + 1).Max(first => Surplus(first, order.Mw))
            : 0;
        return new OrderResult(
            order, awarded, delivered, Surplus(delivered.First, delivered.Mw),
            forgone > 1e-6 * order.Mw.Sum() ? forgone : 0);
    }
}
