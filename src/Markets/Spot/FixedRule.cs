using System.ComponentModel;
using BidLab.Markets.Cases;
using BidLab.Markets.Clearing.Spot;
using BidLab.Markets.Settlement.Spot;

namespace BidLab.Markets.Spot;

/// <summary>Everyone trades at one tariff. Offers decide only who is dispatched.</summary>
internal sealed record FixedRule : SpotRule
{
    [Description("The price per MWh. By default, the load-weighted nodal price when all offer their true cost.")]
    public double? Tariff { get; init; }

    internal override (double Nodal, double Offered)? SellerShares => (0, 0);

    public override double? TariffAt(double hourOfDay) => Tariff;

    public override void Settle(SpotOutcome outcome, SpotPayments payments) =>
        payments.TradeAt(outcome, Tariff.GetValueOrDefault());

    internal override SpotRule For(Case system) => this with { Tariff = Tariff ?? TruthfulLoad.MeanPrice(system) };
}
