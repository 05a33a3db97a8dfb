namespace BidLab.Markets.Contracts;

/// <summary>
/// Contracts settle as agreed, and everyone trades the rest of their metered energy at their own price.
/// </summary>
internal record NodalContractRule : ContractRule
{
    public override void Settle<T>(Statement<T> statement, int period)
    {
        var (positions, party) = (statement.Positions, statement.Index);
        statement.SettleContracts(period, statement.RealTime);
        var remainder = positions.Metered(party, period) - positions.Contracted(party, period);
        statement.Trade(period, Product.Energy, remainder, statement.RealTime);
    }
}
