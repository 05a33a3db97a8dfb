using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BidLab.Markets.Cases;
using BidLab.Markets.Files;
using BidLab.Markets.Files.Tables;

namespace BidLab.Markets.Blocks;

/// <summary>The <c>blocks</c> block of a case.</summary>
internal sealed record BlockSettings : Settings
{
    private const double UsualCap = 4000;

    [Description("Orders written in place. A unit that has none offers its cost curve in every period.")]
    public IReadOnlyList<OrderSettings> Orders { get; init; } = [];

    [Description("A table of further orders, with a row for each order and run of periods.")]
    public TableSource? OrderBook { get; init; }

    [Description("The generators that are pools of flexible load.")]
    public IReadOnlyList<AggregatorSettings> Aggregators { get; init; } = [];

    [Description("The frequency regulation that is required and offered. Without it, none is bought.")]
    public RegulationSettings? Regulation { get; init; }

    [Description("The upward reserve required besides regulation, as a share of demand.")]
    [Range(0.0, 1.0)]
    public double ReserveUpShare { get; init; }

    [Description("The downward reserve required besides regulation, as a share of demand.")]
    [Range(0.0, 1.0)]
    public double ReserveDownShare { get; init; }

    [Description("The units that may hold reserve. By default, all but renewable ones and aggregators.")]
    public IReadOnlyList<string>? ReserveUnits { get; init; }

    [Description("The cost of each MW of regulation or reserve that is missing for an hour.")]
    [Range(0, Limits.Magnitude, MinimumIsExclusive = true)]
    public double ShortfallPrice { get; init; } = 1000;

    [Description("The price at which an accepted sell block is curtailed in stage 2.")]
    [Range(-Limits.Magnitude, Limits.Magnitude)]
    public double PriceFloor { get; init; } = -500;

    [Description("The price at which an accepted buy block is curtailed. By default value_of_lost_load, or else 4000.")]
    [Range(-Limits.Magnitude, Limits.Magnitude)]
    public double? PriceCap { get; init; }

    [Description("The technologies that count in renewable_share and are taken from load in net_load_std.")]
    public IReadOnlyList<string> Renewable { get; init; } = ["wind", "solar", "pv", "hydro", "biomass", "geothermal"];

    /// <summary>Checks the block against its case, and reports every fault at once.</summary>
    public BlockCase ToCase(Case system, Inputs inputs)
    {
        var problems = new Problems();
        var units = new UnitNames(system, problems);
        var tabled = OrderBook is null ? [] : problems.Try(() => OrderTable.Read(OrderBook, system, inputs)) ?? [];
        var orders = OrderBookBuilder.Build([.. Orders, .. tabled], system, inputs, problems);
        var aggregators = units.Each(Aggregators, group => group.Units, "an aggregator")
            .Select(entry => entry.Group.ToAggregator(system, entry.Unit, problems))
            .ToList();
        var providers = Regulation?.ToProviders(system, units, problems) ?? [];
        var renewable = units.Where(unit => Renewable.Contains(unit.Technology, StringComparer.OrdinalIgnoreCase));
        var reserve = ReserveUnits is null
            ? units.Where(unit => unit is { InService: true, IsLoad: false })
                .Except([.. renewable, .. aggregators.Select(aggregator => aggregator.Unit)])
            : units.Each([this], _ => ReserveUnits, "a reserve unit").Select(entry => entry.Unit);
        var cap = PriceCap ?? system.ValueOfLostLoad ?? UsualCap;
        if (cap <= PriceFloor)
        {
            problems.Add(Place, $"price_floor is {PriceFloor}, which is not below the price cap of {cap}. Lower it.");
        }

        problems.ThrowIfAny();
        return new BlockCase(system)
        {
            Orders = orders,
            Aggregators = aggregators,
            Providers = providers,
            RegulationShare = Regulation?.ShareOfDemand ?? 0,
            MileageRatio = Regulation?.RequiredRatio(providers) ?? 1,
            ReserveUpShare = ReserveUpShare,
            ReserveDownShare = ReserveDownShare,
            ReserveUnits = [.. reserve],
            RenewableUnits = renewable,
            ShortfallPrice = ShortfallPrice,
            PriceFloor = PriceFloor,
            PriceCap = cap,
        };
    }
}
