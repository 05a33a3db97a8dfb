using BidLab.Markets.Metrics;

namespace BidLab.Markets.Rolling;

/// <summary>One interval as one clearing leaves it. Multipliers are per MWh, by unit.</summary>
/// <param name="Cleared">Its prices and quantities.</param>
/// <param name="RampMultipliers">On the move into it: positive if rising is limited, negative if falling is.</param>
/// <param name="RampTerms">
/// The cross-time term of eq. 3, <c>(up[t] - up[t+1]) + (down[t+1] - down[t])</c>: a unit's price is its offer, plus
/// the rent of its capacity, plus this.
/// </param>
/// <param name="SpilledMw">Output that could be neither used nor backed down in time.</param>
internal sealed record ClearedInterval(
    PeriodResult Cleared, double[] RampMultipliers, double[] RampTerms, double SpilledMw)
{
    /// <summary>By bus, the prices before <see cref="Ceiling"/> cuts them: those for which eq. 3 holds.</summary>
    public required double[] UncutPrices { get; init; }

    /// <summary>The highest price.</summary>
    public required double Ceiling { get; init; }

    /// <summary>Eq. 5: the sum over units of the size of their cross-time terms.</summary>
    public double CrossTimeValue => RampTerms.Sum(Math.Abs);

    public double UpMultiplier(int unit) => Math.Max(0, RampMultipliers[unit]);

    public double DownMultiplier(int unit) => Math.Max(0, -RampMultipliers[unit]);

    /// <summary>The temporal price of Guo, Chen and Tong: the nodal price less the unit's cross-time term.</summary>
    public double TemporalPrice(int unit, int bus) => Math.Min(UncutPrices[bus] - RampTerms[unit], Ceiling);
}
