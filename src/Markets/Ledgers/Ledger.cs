namespace BidLab.Markets.Ledgers;

/// <summary>One payment.</summary>
/// <param name="Period">Counted from 0.</param>
/// <param name="Payer">Who pays.</param>
/// <param name="Payee">Who is paid.</param>
/// <param name="Product">What for, such as <c>energy</c> or <c>uplift</c>.</param>
/// <param name="Mwh">The quantity; 0 for a lump sum.</param>
/// <param name="Price">Per MWh; null for a lump sum.</param>
/// <param name="Amount">The money. A negative amount flows the other way.</param>
public readonly record struct LedgerEntry(
    int Period, Account Payer, Account Payee, string Product, double Mwh, double? Price, double Amount);

/// <summary>All payments of a settlement. Each has a payer and a payee, so the balances sum to zero.</summary>
public sealed class Ledger
{
    private readonly List<LedgerEntry> _entries = [];
    private readonly OrderedDictionary<Account, double> _balances = [];

    internal Ledger()
    {
    }

    /// <summary>The payments, in the order in which they were made.</summary>
    public IReadOnlyList<LedgerEntry> Entries => _entries;

    /// <summary>What each account received less what it paid.</summary>
    public IReadOnlyDictionary<Account, double> Balances => _balances;

    internal void Pay(int period, Account payer, Account payee, string product, double mwh, double price) =>
        Add(new LedgerEntry(period, payer, payee, product, mwh, price, mwh * price));

    internal void PayLumpSum(int period, Account payer, Account payee, string product, double amount) =>
        Add(new LedgerEntry(period, payer, payee, product, 0, null, amount));

    /// <summary>What an account received less what it paid.</summary>
    public double Balance(Account account) => _balances.GetValueOrDefault(account);

    /// <summary>What all accounts of a kind received less what they paid.</summary>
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
