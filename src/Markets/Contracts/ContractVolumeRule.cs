namespace BidLab.Markets.Contracts;

/// <summary>
/// Shanxi's rule (Wang et al., eqs. 9-10): revenue = contract volume * strike + (output - contract volume) * nodal
/// price.
/// </summary>
internal sealed record ContractVolumeRule : PilotRule
{
    public ContractVolumeRule()
    {
        CongestionSurplus = Allocation.Buyers;
    }

    public override void Settle<T>(Statement<T> statement, int period)
    {
        var (positions, party) = (statement.Positions, statement.Index);
        statement.SettleContracts(period, statement.RealTime);
        TradeSpot(statement, period, positions.Metered(party, period) - positions.Contracted(party, period));
    }
}
