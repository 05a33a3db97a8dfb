using System.Numerics;

namespace BidLab.Markets.Contracts;

/// <summary>
/// One party's statement, while a rule writes it. Quantities count as sold, so a buyer's are negative.
/// </summary>
internal sealed class Statement<T>(Settler<T> settler, int party, List<StatementLine<T>> lines)
    where T : IFloatingPoint<T>
{
    private readonly Contract<T>[] _contracts = settler.Positions.ContractsOf(party);

    public int Index => party;

    public Party Party { get; } = settler.Trading.Parties[party];

    public Positions<T> Positions => settler.Positions;

    public MarketPrices<T> RealTime => settler.RealTime;

    public MarketPrices<T>? DayAhead => settler.DayAhead;

    public MarketPrices<T>? Intraday => settler.Intraday;

    /// <summary>Pays volume * strike on each physical contract, and the difference on each financial one.</summary>
    public void SettleContracts(int period, MarketPrices<T> reference)
    {
        foreach (var contract in _contracts)
        {
            if (contract.Kind == ContractKind.Physical)
            {
                Add(period, Product.Contract, contract, contract.StrikeIn(period));
            }
            else
            {
                AddDifference(period, contract, reference);
            }
        }
    }

    /// <summary>Pays volume * (strike - reference price) on every contract, whatever its kind.</summary>
    public void SettleDifferences(int period, MarketPrices<T> reference)
    {
        foreach (var contract in _contracts)
        {
            AddDifference(period, contract, reference);
        }
    }

    /// <summary>Trades with the market at the party's own price.</summary>
    public void Trade(int period, Product product, T mwh, MarketPrices<T> market)
    {
        var price = market.At(party, period);
        lines.Add(Line(period, product, mwh, price) with { Congestion = mwh * (market.Reference[period] - price) });
    }

    /// <summary>Trades with the market at a price that has nothing to do with location.</summary>
    public void Trade(int period, Product product, T mwh, T price) => lines.Add(Line(period, product, mwh, price));

    private void AddDifference(int period, Contract<T> contract, MarketPrices<T> reference) =>
        Add(period, Product.Difference, contract, contract.StrikeIn(period) - reference.Against(contract, period));

    private void Add(int period, Product product, Contract<T> contract, T price)
    {
        if (contract.SoldBy(party, period) is var mwh && !T.IsZero(mwh))
        {
            lines.Add(Line(period, product, mwh, price) with { Contract = contract });
        }
    }

    private StatementLine<T> Line(int period, Product product, T mwh, T price) =>
        new(period, product, mwh, price, settler.Rounding.Money(mwh * price));
}
