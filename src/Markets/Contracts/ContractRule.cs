using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Numerics;
using BidLab.Markets.Files;
using BidLab.Markets.Settlement;

namespace BidLab.Markets.Contracts;

/// <summary>
/// A rule that settles contracts and metered energy, in the commitment market and in <c>bidlab settle</c> alike.
/// </summary>
internal abstract record ContractRule : SettlementRule
{
    private const string Allocations = "kept in the fund, or shared by metered energy among buyers, sellers or all. "
        + "rebate is all, with the sellers' part going to those priced below the reference.";

    [Description("The node whose price is the reference price. By default, the load-weighted price.")]
    public string? ReferenceNode { get; init; }

    [Description("The length of a settlement interval, into which shorter periods are joined. By default, one period.")]
    [Range(1.0, 1440)]
    public double? IntervalMinutes { get; init; }

    [Description("How the prices of shorter periods are averaged over an interval: plainly, or by volume.")]
    public PriceAverage Average { get; init; }

    [Description("The nodes of each zone, such as {north: [1, 2]}. Parties there trade at its load-weighted price.")]
    public IReadOnlyDictionary<string, IReadOnlyList<string>>? Zones { get; init; }

    [Description("Whether all parties in a zone trade at its price, or only buyers.")]
    public ZonalParties Zonal { get; init; }

    [Description($"What becomes of the congestion surplus: {Allocations}")]
    public Allocation CongestionSurplus { get; init; }

    [Description($"What becomes of penalties and of all else that the market is left with: {Allocations}")]
    public Allocation ImbalanceFund { get; init; }

    /// <summary>
    /// Whether it settles day-ahead and intraday schedules. Other rules see one spot market, the real-time one.
    /// </summary>
    public virtual bool SettlesSchedules => false;

    /// <summary>Writes one party's lines for one period.</summary>
    public abstract void Settle<T>(Statement<T> statement, int period)
        where T : IFloatingPoint<T>;

    /// <summary>The prices at which metered energy trades, by node and period.</summary>
    public virtual T[][] SpotPrices<T>(Trading<T> trading)
        where T : IFloatingPoint<T> => trading.RealTimePrices;

    /// <summary>Refuses settings that do not fit these nodes and periods, before anything is cleared.</summary>
    public void Check(IReadOnlyList<string> nodes, double periodMinutes, double[] hours)
    {
        PeriodsPerInterval(periodMinutes, hours);
        FindZones(nodes);
        if (ReferenceNode is { } name)
        {
            FindNode(nodes, name);
        }
    }

    /// <summary>How many periods make one settlement interval.</summary>
    public int PeriodsPerInterval(double periodMinutes, double[] hours)
    {
        if (IntervalMinutes is not { } minutes)
        {
            return 1;
        }

        static bool IsWhole(double value) => Math.Abs(value - Math.Round(value)) < 1e-6;
        var joined = (int)Math.Round(minutes / periodMinutes);
        if (joined < 1 || !IsWhole(minutes / periodMinutes))
        {
            throw new InputException(
                Place,
                $"interval_minutes is {minutes}, but must be a multiple of the periods' {periodMinutes} minutes.");
        }

        return hours.Length % joined == 0 && (joined == 1 || IsWhole(hours[0] * 60 / minutes))
            ? joined
            : throw new InputException(
                Place,
                $"the periods do not fill whole intervals of {minutes} minutes by the clock. Add or remove periods at "
                + "the ends, or change interval_minutes.");
    }

    public int FindNode(IReadOnlyList<string> nodes, string name) => nodes.ToList().IndexOf(name) is >= 0 and var node
        ? node
        : throw new InputException(
            Place, $"the rule names '{name}', which has no price. {Spelling.Suggest(name, nodes)}");

    /// <summary>The nodes of each zone.</summary>
    public int[][] FindZones(IReadOnlyList<string> nodes)
    {
        var zones = Zones?.Values.Where(zone => zone.Count > 0).ToList() ?? [];
        var counts = zones.SelectMany(zone => zone).CountBy(name => name);
        if (counts.FirstOrDefault(name => name.Value > 1).Key is { } twice)
        {
            throw new InputException(Place, $"zones lists the node '{twice}' twice. Keep it in one zone.");
        }

        return [.. zones.Select(zone => zone.Select(name => FindNode(nodes, name)).ToArray())];
    }
}
