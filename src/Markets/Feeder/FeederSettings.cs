using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BidLab.Markets.Cases;
using BidLab.Markets.Files;
using BidLab.Markets.Files.Units;

namespace BidLab.Markets.Feeder;

/// <summary>What the loads that only the network operator can supply are charged.</summary>
internal enum OtherLoadsPay
{
    Tariff,
    Cost,
}

/// <summary>The <c>feeder</c> block of a case. Power is in kW, and prices are per kWh.</summary>
internal sealed record FeederSettings : Settings
{
    [Description("Who trades. The first runs the network, and supplies whatever the others do not.")]
    public IReadOnlyList<PartySettings> Parties { get; init; } = [new() { Name = "DNO" }];

    [Description("The time-of-use tariff per kWh.")]
    [Measured(Measure.PricePerKwh)]
    public SeriesSetting? Tariff { get; init; }

    [Description("What imports cost per kWh. By default, the marginal cost of the generator at the reference bus.")]
    [Measured(Measure.PricePerKwh)]
    public SeriesSetting? UpstreamPrice { get; init; }

    [Description("What the operator pays per kWh for energy that a site cannot sell at its own bus.")]
    [Range(0, Limits.Magnitude)]
    public double FeedInPrice { get; init; }

    [Description("Whether loads at buses with no site pay the tariff, or just the upstream price.")]
    public OtherLoadsPay OtherLoadsPay { get; init; } = OtherLoadsPay.Tariff;

    [Description("The most that the substation supplies. By default, the size of the generator at the reference bus.")]
    [Range(0, Limits.Magnitude)]
    public double? ImportLimitKw { get; init; }

    [Description("The lowest voltage allowed at any bus. By default there is no limit.")]
    [Range(0.0, 2)]
    public double MinVoltagePu { get; init; }

    [Description("The highest voltage allowed, which the operator keeps by curtailing feed-in. By default no limit.")]
    [Range(0.0, 2, MinimumIsExclusive = true)]
    public double? MaxVoltagePu { get; init; }

    [Description("Named series of the share of a plant's rating that is available.")]
    [Measured(Measure.Share)]
    public IReadOnlyDictionary<string, SeriesSetting> Profiles { get; init; } = new Dictionary<string, SeriesSetting>();

    [Description("Plants and storage, which may supply the load at their own bus.")]
    public IReadOnlyList<SiteSettings> Sites { get; init; } = [];

    [Description("The operator's gas turbine, which it starts when the import or voltage limit binds.")]
    public TurbineSettings? Turbine { get; init; }

    [Description("Load that the operator may pay to interrupt when a limit binds, under bargaining.")]
    public InterruptibleSettings? Interruptible { get; init; }
}

/// <summary>An entry of <c>feeder.parties</c>.</summary>
internal sealed record PartySettings : Settings
{
    [Description("Its name as a player.")]
    public required string Name { get; init; }

    [Description("Its lowest and highest offer under bargaining, as multiples of the tariff.")]
    [Range(0.0, 10)]
    public IReadOnlyList<double> OfferRange { get; init; } = [0.9, 1.1];
}

/// <summary>The <c>feeder.turbine</c> block.</summary>
internal sealed record TurbineSettings : Settings
{
    [Description("Where it is connected.")]
    public required string Bus { get; init; }

    [Description("Its greatest output.")]
    [Range(0, Limits.Magnitude)]
    public required double MaxKw { get; init; }

    [Description("Its cost per kWh.")]
    [Range(0, Limits.Magnitude)]
    public required double Cost { get; init; }
}

/// <summary>The <c>feeder.interruptible</c> block.</summary>
internal sealed record InterruptibleSettings : Settings
{
    [Description("The party that sells the interruption.")]
    public required string Owner { get; init; }

    [Description("A bus that has load and no site.")]
    public required string Bus { get; init; }

    [Description("The most that can be interrupted.")]
    [Range(0, Limits.Magnitude)]
    public required double MaxKw { get; init; }

    [Description("The most hours running for which it can be interrupted.")]
    [Range(0.0, 24)]
    public required double MaxHours { get; init; }

    [Description("What the operator pays the owner per kWh interrupted.")]
    [Range(0, Limits.Magnitude)]
    public required double Price { get; init; }

    [Description("What each kWh interrupted costs the owner.")]
    [Range(0, Limits.Magnitude)]
    public double Cost { get; init; }
}
