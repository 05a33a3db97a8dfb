using BidLab.Environments.Offers;
using BidLab.Markets.Cases;
using BidLab.Markets.Clearing.Spot;
using BidLab.Markets.Settlement.Spot;

namespace BidLab.Environments.Spot;

/// <summary>Settles cleared periods under a rule, and works out the firms' profits without building a ledger.</summary>
internal sealed class SpotAccounts
{
    private readonly (int Seller, Generator Unit)[][] _holdings;
    private readonly (int Firm, int Buyer)[] _chargers;

    public SpotAccounts(Case system, SpotRule rule, OfferBook offers, SpotOutcome outcome)
    {
        (Case, Rule, Offers, Outcome) = (system, rule, offers, outcome);
        Payments = new SpotPayments(outcome);
        _holdings =
        [
            .. offers.Firms.Select(firm =>
                Array.ConvertAll(firm.Units, g => (Array.IndexOf(outcome.SellingUnits, g), system.Units[g]))),
        ];
        _chargers =
        [
            .. from store in system.StoreSides
               from firm in offers.Firms.Index()
               where firm.Item.Units.Contains(store.Discharging)
               select (firm.Index, outcome.SidesOf(store).Buyer),
        ];
    }

    public Case Case { get; }

    public SpotRule Rule { get; }

    public OfferBook Offers { get; }

    public SpotOutcome Outcome { get; }

    public SpotPayments Payments { get; }

    public double? Tariff(int period) => Rule.TariffAt(Case.HourOfDay(period));

    /// <summary>
    /// Settles the outcome as it now stands, and adds each firm's revenue less true cost, times a weight.
    /// </summary>
    public void Settle(double weight, Span<double> profits)
    {
        Payments.Settle(Rule, Outcome);
        for (var firm = 0; firm < _holdings.Length; firm++)
        {
            foreach (var (seller, unit) in _holdings[firm])
            {
                var profitPerHour = Payments.Revenue(seller) - unit.HourlyCost(Outcome.SoldMw[seller]);
                profits[firm] += weight * Case.PeriodHours * profitPerHour;
            }
        }

        foreach (var (firm, buyer) in _chargers)
        {
            profits[firm] -= weight * Case.PeriodHours * Payments.Payment(buyer);
        }
    }
}
