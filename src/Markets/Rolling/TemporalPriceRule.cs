namespace BidLab.Markets.Rolling;

/// <summary>
/// The temporal locational marginal price of Guo, Chen and Tong. By eq. 3 it equals the unit's offer plus the rent of
/// its capacity, so the dispatch is the unit's best choice in each interval alone, whatever was forecast.
/// </summary>
internal sealed record TemporalPriceRule : RollingRule
{
    public override double UnitPrice(ClearedInterval schedule, int unit, int bus) => schedule.TemporalPrice(unit, bus);
}
