using System.Numerics;

namespace BidLab.Markets.Contracts;

/// <summary>
/// A whole settlement. What the market takes in each period and does not pay out goes to two funds: the part that comes
/// of prices differing by location to the congestion surplus (Wang et al., eq. 12), and the rest to the imbalance fund.
/// The funds take the rounded amounts, so all statements together sum to zero exactly.
/// </summary>
internal sealed class Statements<T>
    where T : IFloatingPoint<T>
{
    private static readonly int Products = Enum.GetValues<Product>().Length;

    private readonly T[][] _totals;

    public Statements(Trading<T> trading, ContractRule rule, Rounding rounding = default)
    {
        Settler = new Settler<T>(trading, rule, rounding);
        _totals = [.. trading.Parties.Select(_ => new T[Products])];
        var (congestion, taken) = SettlePeriods();
        taken[^1] -= MakeWhole();
        Congestion = Allocate(Product.CongestionSurplus, congestion, rule.CongestionSurplus);
        Imbalance = Allocate(
            Product.ImbalanceFund, [.. taken.Zip(congestion, (all, part) => all - part)], rule.ImbalanceFund);
    }

    public Settler<T> Settler { get; }

    public IReadOnlyList<Party> Parties => Settler.Trading.Parties;

    public Fund<T> Congestion { get; }

    public Fund<T> Imbalance { get; }

    public IReadOnlyList<Fund<T>> Funds => [Congestion, Imbalance];

    /// <summary>What a party receives in all, less what it pays.</summary>
    public T Total(int party) => Amounts.Sum<T>(_totals[party]);

    public T Total(int party, Product product) => _totals[party][(int)product];

    /// <summary>
    /// Replaces the contents of a list with a party's whole statement: each period, then the lump sums.
    /// </summary>
    public void Write(int party, List<StatementLine<T>> lines)
    {
        Settler.Write(party, lines);
        foreach (var product in new[] { Product.MakeWhole, Product.CongestionSurplus, Product.ImbalanceFund })
        {
            if (Total(party, product) is var amount && !T.IsZero(amount))
            {
                lines.Add(new StatementLine<T>(null, product, T.Zero, T.Zero, amount));
            }
        }
    }

    private (T[] Congestion, T[] Taken) SettlePeriods()
    {
        var (congestion, taken) = (new T[Settler.Trading.Periods], new T[Settler.Trading.Periods]);
        var lines = new List<StatementLine<T>>();
        for (var party = 0; party < _totals.Length; party++)
        {
            Settler.Write(party, lines);
            foreach (var line in lines)
            {
                _totals[party][(int)line.Product] += line.Amount;
                if (line.Contract is not { IsBilateral: true })
                {
                    taken[line.Period!.Value] -= line.Amount;
                    congestion[line.Period.Value] += line.Congestion;
                }
            }
        }

        return (Array.ConvertAll(congestion, Settler.Rounding.Money), taken);
    }

    // Buyers fund it by their metered energy. Returns what is left unfunded, which is all of it if nobody bought.
    private T MakeWhole()
    {
        if (Settler.Trading.MakeWhole is not { } owed)
        {
            return T.Zero;
        }

        var payments = Array.ConvertAll(owed, Settler.Rounding.Money);
        var charges = Settler.Rounding.Share(Amounts.Sum<T>(payments), Allocation.Buyers.Weights(Settler));
        for (var party = 0; party < _totals.Length; party++)
        {
            _totals[party][(int)Product.MakeWhole] = payments[party] - charges[party];
        }

        return Amounts.Sum<T>(payments) - Amounts.Sum<T>(charges);
    }

    private Fund<T> Allocate(Product product, T[] collected, Allocation allocation)
    {
        var shares = Settler.Rounding.Share(Amounts.Sum<T>(collected), allocation.Weights(Settler));
        for (var party = 0; party < _totals.Length; party++)
        {
            _totals[party][(int)product] = shares[party];
        }

        return new Fund<T>(product, collected, shares);
    }
}
