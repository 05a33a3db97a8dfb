using BidLab.Markets.Cases;
using BidLab.Markets.Clearing.Spot;

namespace BidLab.Markets.Settlement.Spot;

/// <summary>A rule that settles each period of the spot market on its own.</summary>
public abstract record SpotRule : SettlementRule
{
    /// <summary>Writes what each seller receives and each buyer pays. Training calls it at every step.</summary>
    public abstract void Settle(SpotOutcome outcome, SpotPayments payments);

    /// <summary>
    /// The price that buyers know in advance, if any. An elastic load buys at most what it wants at it.
    /// </summary>
    public virtual double? TariffAt(double hourOfDay) => null;

    /// <summary>
    /// Set if a seller receives just this share of its nodal payment, this share of its offer, and any tariff. Whole
    /// profit curves then take one sweep of the kernel.
    /// </summary>
    internal virtual (double Nodal, double Offered)? SellerShares => null;

    /// <summary>The rule with whatever it takes from the case filled in.</summary>
    internal virtual SpotRule For(Case system) => this;
}
