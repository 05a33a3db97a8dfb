namespace BidLab.Markets.Ledgers;

/// <summary>One payment. A negative amount flows the other way; the price is null for a lump sum.</summary>
internal readonly record struct LedgerEntry(
    int Period, Account Payer, Account Payee, string Product, double Mwh, double? Price, double Amount);

/// <summary>All payments of a settlement. Each has a payer and a payee, so the balances sum to zero.</summary>
internal sealed class Ledger
{
    private readonly List<LedgerEntry> _entries = [];
    private readonly OrderedDictionary<Account, double> _balances = [];

    public IReadOnlyList<LedgerEntry> Entries => _entries;

    /// <summary>What each account received less what it paid.</summary>
    public IReadOnlyDictionary<Account, double> Balances => _balances;

    public void Pay(int period, Account payer, Account payee, string product, double mwh, double price) =>
        Add(new LedgerEntry(period, payer, payee, product, mwh, price, mwh * price));

    public void PayLumpSum(int period, Account payer, Account payee, string product, double amount) =>
        Add(new LedgerEntry(period, payer, payee, product, 0, null, amount));

    public double Balance(Account account) => _balances.GetValueOrDefault(account);

    public double Balance(AccountKind kind) => _balances.Where(pair => pair.Key.Kind == kind).Sum(pair => pair.Value);

    private void Add(LedgerEntry entry)
    {
        if (entry.Amount == 0 && entry.Mwh == 0)
        {
            return;
        }

        _entries.Add(entry);
        _balances[entry.Payer] = Balance(entry.Payer) - entry.Amount;
        _balances[entry.Payee] = Balance(entry.Payee) + entry.Amount;
    }
}
