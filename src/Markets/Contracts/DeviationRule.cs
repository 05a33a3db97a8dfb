using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Numerics;

namespace BidLab.Markets.Contracts;

/// <summary>
/// The universal mechanism of Gao et al.: each contract and each market settles on its own, as if delivered in full,
/// and metered energy less all physical positions settles at the real-time price.
/// </summary>
internal sealed record DeviationRule : ContractRule
{
    public DeviationRule()
    {
        CongestionSurplus = Allocation.Buyers;
    }

    [Description(
        "A deviation that worsens the system's imbalance also pays (this - 1) times the real-time price's size.")]
    [Range(1.0, 100)]
    public double PenaltyFactor { get; init; } = 1;

    public override bool SettlesSchedules => true;

    public override void Settle<T>(Statement<T> statement, int period)
    {
        var (positions, party) = (statement.Positions, statement.Index);
        statement.SettleContracts(period, statement.DayAhead ?? statement.RealTime);
        if (positions.HasDayAhead(party))
        {
            var beyondContracts = positions.Scheduled(party, period) - positions.Contracted(party, period);
            statement.Trade(period, Product.DayAhead, beyondContracts, statement.DayAhead!);
        }

        if (positions.HasIntraday(party))
        {
            statement.Trade(period, Product.Intraday, positions.Intraday(party, period), statement.Intraday!);
        }

        var deviation = positions.Deviation(party, period);
        statement.Trade(period, Product.Deviation, deviation, statement.RealTime);
        if (PenaltyFactor > 1 && !statement.Party.IsDispatched)
        {
            Penalise(statement, period, deviation);
        }
    }

    // A shortfall is bought dearer and a surplus sold cheaper, even where the price is negative.
    private void Penalise<T>(Statement<T> statement, int period, T deviation)
        where T : IFloatingPoint<T>
    {
        if (T.Sign(deviation) * T.Sign(statement.Positions.SystemImbalance(period)) > 0)
        {
            var price = statement.RealTime.At(statement.Index, period);
            var surcharge = (T.CreateChecked(PenaltyFactor) - T.One) * T.Abs(price);
            statement.Trade(period, Product.Penalty, deviation, deviation > T.Zero ? -surcharge : surcharge);
        }
    }
}
