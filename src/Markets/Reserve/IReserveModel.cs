using BidLab.Markets.Solvers.Warm;

namespace BidLab.Markets.Reserve;

/// <summary>One way of buying a day's reserve. It is either cleared once, or warmed up for many offers.</summary>
internal interface IReserveModel : IDisposable
{
    /// <summary>See <see cref="WarmSolver.Regime"/>.</summary>
    long Regime { get; }

    /// <summary>Clears at the offers that it was built with, on the general solver. Null if it cannot.</summary>
    ReservePeriod[]? Clear();

    /// <summary>Makes those offers the start of a <see cref="WarmSolver"/>. False if that cannot take it.</summary>
    bool TryWarmUp();

    /// <summary>
    /// Adds each unit's expected profit per hour at other offers, summed over the periods, as the two-stage settlement
    /// has it. False if only the general solver can tell.
    /// </summary>
    bool TryAddProfits(IReadOnlyList<ReserveOffer> offers, Span<double> profits);

    /// <summary>Goes back to the start.</summary>
    void Forget();
}
