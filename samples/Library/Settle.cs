using BidLab.Markets.Ledgers;
using BidLab.Training;

namespace Library;

/// <summary>Settles a case under two rules, and reads the ledgers.</summary>
/// <remarks>
/// At nodal prices the operator keeps the line's rent, 250 * (55 - 35). Paid as bid, truthful sellers get their costs.
/// </remarks>
internal static class Settle
{
    public static void Run()
    {
        foreach (var rule in new[] { "nodal", "pay-as-bid" })
        {
            var ledger = new Lab().Settle(Cases.NorthAndSouth(), $"settlement.rule={rule}").Ledger;
            foreach (var entry in ledger.Entries)
            {
                Console.WriteLine($"{rule}: {entry.Payer} pays {entry.Payee} {entry.Amount:F0} for {entry.Mwh:F0} MWh");
            }

            Console.WriteLine($"{rule}: the operator keeps {(int)Math.Round(ledger.Balance(AccountKind.Operator))}");
        }
    }
}
