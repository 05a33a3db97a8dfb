namespace BidLab.Markets.Ledgers;

/// <summary>The uplift that keeps a seller from losing money, at its own offer, by following its schedule.</summary>
internal static class MakeWhole
{
    public const string Product = "make-whole";

    /// <summary>
    /// max(0, offered cost - market revenue), both over the whole horizon, so good hours offset bad ones.
    /// </summary>
    public static double Payment(double offeredCost, double revenue) =>
        offeredCost - revenue is var loss && loss > 1e-9 * Math.Max(1, Math.Abs(offeredCost)) ? loss : 0;

    /// <summary>
    /// Pays the sellers from the operator's account, and charges the total to buyers by their volumes.
    /// </summary>
    public static void Post(
        Ledger ledger,
        int period,
        IReadOnlyList<(Account Seller, double Amount)> payments,
        IReadOnlyList<(Account Buyer, double Mwh)> volumes)
    {
        foreach (var (seller, amount) in payments)
        {
            ledger.PayLumpSum(period, Account.Operator, seller, Product, amount);
        }

        var total = payments.Sum(payment => payment.Amount);
        var totalMwh = volumes.Sum(volume => Math.Max(0, volume.Mwh));
        foreach (var (buyer, mwh) in volumes.Where(volume => volume.Mwh > 0))
        {
            ledger.PayLumpSum(period, buyer, Account.Operator, Product, total * mwh / totalMwh);
        }
    }
}
