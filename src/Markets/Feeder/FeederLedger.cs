using BidLab.Markets.Ledgers;

namespace BidLab.Markets.Feeder;

/// <summary>Turns a cleared period of the feeder into payments.</summary>
internal static class FeederLedger
{
    public const string Interruption = "interruption";

    /// <summary>The loads at the buses where the parties compete.</summary>
    public static Account SharedLoads { get; } = Account.Buyer("shared loads");

    public static Account OtherLoads { get; } = Account.Buyer("other loads");

    /// <summary>The grid beyond the substation.</summary>
    public static Account Upstream { get; } = Account.Fund("upstream grid");

    public static Account Of(Party party) => Account.Seller(party.Name);

    public static void Post(FeederPeriod cleared, Ledger ledger)
    {
        var (feeder, period, network) = (cleared.Feeder, cleared.Period, cleared.Network);
        var supplier = Of(feeder.Parties[FeederSystem.Operator]);
        void Pay(Account payer, Account payee, string product, double kw, double pricePerKwh) =>
            ledger.Pay(period, payer, payee, product, kw * feeder.Case.PeriodHours / 1000, 1000 * pricePerKwh);

        foreach (var market in cleared.Markets)
        {
            foreach (var trader in market.Traders)
            {
                Pay(SharedLoads, Of(trader.Party), "energy", trader.SoldKw, market.Tariff * trader.Offer);
                Pay(Of(trader.Party), supplier, "charging", trader.BoughtKw, market.Tariff);
                Pay(supplier, Of(trader.Party), "feed-in", trader.FedInKw, feeder.Settings.FeedInPrice);
            }
        }

        var aggregator = Of(feeder.Parties[feeder.InterruptibleOwner]);
        Pay(OtherLoads, supplier, "energy", cleared.OtherServedKw, cleared.OtherLoadsPrice);
        Pay(supplier, aggregator, Interruption, network.InterruptedKw, cleared.Terms.InterruptionPrice ?? 0);
        Pay(supplier, Upstream, "energy", network.ImportKw - network.LossKw, feeder.UpstreamPrice[period]);
        Pay(supplier, Upstream, "losses", network.LossKw, feeder.UpstreamPrice[period]);
    }
}
