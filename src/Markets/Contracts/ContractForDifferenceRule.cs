namespace BidLab.Markets.Contracts;

/// <summary>
/// Western Inner Mongolia's rule (Wang et al., eqs. 11-14): revenue = output * nodal price + contract volume *
/// (strike - reference price) + a rebate of the congestion surplus.
/// </summary>
internal sealed record ContractForDifferenceRule : PilotRule
{
    public ContractForDifferenceRule()
    {
        CongestionSurplus = Allocation.Rebate;
    }

    public override void Settle<T>(Statement<T> statement, int period)
    {
        statement.SettleDifferences(period, statement.RealTime);
        TradeSpot(statement, period, statement.Positions.Metered(statement.Index, period));
    }
}
