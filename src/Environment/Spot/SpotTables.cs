using BidLab.Environments.Results;
using BidLab.Markets.Cases;
using BidLab.Markets.Clearing;
using BidLab.Markets.Settlement;

namespace BidLab.Environments.Spot;

/// <summary>
/// The tables of a spot evaluation. Where a period was cleared several times, under random demand or cycling offers,
/// they show its likeliest clearing; only the accounts' balances are averaged over all.
/// </summary>
internal sealed class SpotTables(SpotAccounts accounts)
{
    private readonly SortedDictionary<int, Shown> _periods = [];
    private readonly OrderedDictionary<Account, double> _balances = [];

    /// <summary>Records the outcome and payments as they now stand.</summary>
    public void Add(double weight, double demandFactor)
    {
        var outcome = accounts.Outcome;
        var ledger = new Ledger();
        accounts.Payments.Post(ledger, accounts.Case, outcome);
        foreach (var (account, balance) in ledger.Balances)
        {
            _balances[account] = _balances.GetValueOrDefault(account) + (weight * balance);
        }

        var rank = (weight, -Math.Abs(demandFactor - 1));
        if (!_periods.TryGetValue(outcome.Period, out var shown) || rank.CompareTo(shown.Rank) > 0)
        {
            var cleared = new PeriodResult([.. outcome.BusPrices], [.. outcome.DispatchMw], [.. outcome.LoadMw], []);
            var offers = Array.ConvertAll(accounts.Offers.Curves, curve => curve.Copy());
            _periods[outcome.Period] = new Shown(rank, cleared, offers, ledger);
        }
    }

    public IReadOnlyList<ResultTable> Result()
    {
        var system = accounts.Case;
        var periods = _periods.Select(period => (period.Key, period.Value.Cleared)).ToList();
        var peak = periods.MaxBy(period => period.Cleared.LoadMw.Sum()).Key;
        return
        [
            StandardTables.Prices(system, periods),
            StandardTables.Dispatch(system, periods, period => _periods[period].Offers),
            StandardTables.Offers(system, peak, accounts.Offers.Firms, _periods[peak].Offers),
            StandardTables.Accounts(_balances),
            StandardTables.Entries(_periods.Values.SelectMany(shown => shown.Ledger.Entries)),
        ];
    }

    private sealed record Shown((double, double) Rank, PeriodResult Cleared, SupplyCurve[] Offers, Ledger Ledger);
}
