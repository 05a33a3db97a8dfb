using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BidLab.Markets.Cases;
using BidLab.Markets.Files;
using BidLab.Markets.Settlement;

namespace BidLab.Markets.Feeder;

/// <summary>A design of the feeder market: one of the three scenarios of Gao et al.</summary>
internal abstract record FeederRule : SettlementRule
{
    public static Catalog<SettlementRule> Catalog { get; } = new Catalog<SettlementRule>("rule")
        .With<FeederTimeOfUse>("time-of-use", "Everyone sells at the tariff of the hour. Owners schedule storage.")
        .With<FeederFixedTariff>("fixed", "Everyone sells at one tariff. Plants run as they come.")
        .With<FeederBargaining>("bargaining", "Parties undercut each other over rounds, and are paid as bid.");

    public abstract FeederTerms Terms(FeederSystem feeder);

    protected static Series TariffOf(FeederSystem feeder) => feeder.Tariff ?? throw new InputException(
        feeder.Settings.Place, "the case has no tariff. Add feeder.tariff, in money per kWh.");
}

/// <summary>One price all day, so that storage has nothing to earn from waiting for a better hour.</summary>
internal sealed record FeederFixedTariff : FeederRule
{
    [Description("The tariff per kWh. By default, the time-of-use tariff's mean, weighted by the load that pays it.")]
    [Range(0, Limits.Magnitude)]
    public double? Tariff { get; init; }

    public override FeederTerms Terms(FeederSystem feeder) => new(Tariff ?? MeanTariff(feeder));

    private static double MeanTariff(FeederSystem feeder)
    {
        var othersPay = feeder.Settings.OtherLoadsPay == OtherLoadsPay.Tariff;
        double[] loadKw =
            [.. feeder.OtherLoadKw.Select((kw, period) => feeder.SharedLoadKw(period) + (othersPay ? kw : 0))];
        var tariff = TariffOf(feeder).ToArray(feeder.Case.Periods);
        return loadKw.Sum() > 0 ? loadKw.Zip(tariff, (kw, price) => kw * price).Sum() / loadKw.Sum() : tariff.Average();
    }
}

/// <summary>The case's tariff, hour by hour.</summary>
internal sealed record FeederTimeOfUse : FeederRule
{
    public override FeederTerms Terms(FeederSystem feeder) => new(TariffOf(feeder)) { UsesStorage = true };
}

/// <summary>Offers fall over rounds from the top of each party's range. The operator may buy interruptions.</summary>
internal sealed record FeederBargaining : FeederRule
{
    [Description("How far a party lowers its offer in one round, as a multiple of the tariff.")]
    [Range(0.001, 10)]
    public double Concession { get; init; } = 0.01;

    [Description("Who undercuts: only a party that can win, or any. Under nash they agree, and share the gain.")]
    public Protocol Protocol { get; init; }

    [Description("Under nash, each party's weight in the sharing, by name. By default they are equal.")]
    [Range(0, Limits.Magnitude)]
    public IReadOnlyDictionary<string, double> Weights { get; init; } = new Dictionary<string, double>();

    /// <summary>By party, the weights scaled to sum to 1.</summary>
    public double[] Shares(FeederSystem feeder)
    {
        List<string> names = [.. feeder.Parties.Select(party => party.Name)];
        if (Weights.Keys.Except(names).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                Place, $"settlement.weights names the unknown party '{unknown}'. {Spelling.Suggest(unknown, names)}");
        }

        if (Weights.Count > 0 && names.Except(Weights.Keys).FirstOrDefault() is { } missing)
        {
            throw new InputException(Place, $"settlement.weights leaves out {missing}. Give every party a weight.");
        }

        var weights = names.ConvertAll(name => Weights.GetValueOrDefault(name, 1));
        return weights.Sum() is > 0 and var total
            ? [.. weights.Select(weight => weight / total)]
            : throw new InputException(Place, "all of settlement.weights are 0. Raise one.");
    }

    public override FeederTerms Terms(FeederSystem feeder) => new(TariffOf(feeder))
    {
        UsesStorage = true,
        Concession = Concession,
        Protocol = Protocol,
        InterruptionPrice = feeder.Settings.Interruptible?.Price,
    };
}
