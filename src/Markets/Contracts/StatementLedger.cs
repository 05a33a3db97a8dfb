using BidLab.Markets.Files;
using BidLab.Markets.Ledgers;

namespace BidLab.Markets.Contracts;

internal static class StatementLedger
{
    /// <summary>
    /// Every line as a payment. Trades with the market pass through the operator, who hands the rest to the funds.
    /// </summary>
    public static Ledger ToLedger(this Statements<double> statements)
    {
        var ledger = new Ledger();
        var lines = new List<StatementLine<double>>();
        for (var party = 0; party < statements.Parties.Count; party++)
        {
            statements.Write(party, lines);
            lines.ForEach(line => Post(ledger, statements, party, line));
        }

        foreach (var fund in statements.Funds)
        {
            foreach (var (period, amount) in fund.Collected.Index().Where(entry => Math.Abs(entry.Item) > 1e-9))
            {
                ledger.PayLumpSum(period, Account.Operator, Account.Fund(fund.Name), fund.Name, amount);
            }
        }

        return ledger;
    }

    private static void Post(Ledger ledger, Statements<double> statements, int party, StatementLine<double> line)
    {
        var (account, product) = (statements.Parties[party].Account, SettingKey.Word(line.Product));
        if (line.Period is not { } period)
        {
            var payer = line.Product == Product.MakeWhole ? Account.Operator : Account.Fund(product);
            ledger.PayLumpSum(statements.Settler.Trading.Periods - 1, payer, account, product, line.Amount);
        }
        else if (line.Contract is not { IsBilateral: true } contract)
        {
            ledger.Pay(period, Account.Operator, account, product, line.Mwh, line.Price);
        }
        else if (contract.Seller == party)
        {
            ledger.Pay(
                period, statements.Parties[contract.Buyer!.Value].Account, account, product, line.Mwh, line.Price);
        }
    }
}
