using System.Numerics;

namespace BidLab.Markets.Contracts;

/// <summary>
/// What China's pilot markets have in common: sellers trade at their nodes, and buyers who are in no zone at the
/// reference price.
/// </summary>
internal abstract record PilotRule : ContractRule
{
    protected static void TradeSpot<T>(Statement<T> statement, int period, T mwh)
        where T : IFloatingPoint<T>
    {
        if (statement.Party.Role == Role.Buyer && !statement.RealTime.IsInZone(statement.Party))
        {
            statement.Trade(period, Product.Energy, mwh, statement.RealTime.Reference[period]);
        }
        else
        {
            statement.Trade(period, Product.Energy, mwh, statement.RealTime);
        }
    }
}
