using System.Text.Json;
using BidLab.Environments.Features;
using BidLab.Markets.Cases;
using BidLab.Markets.Files;
using BidLab.Markets.Ledgers;
using BidLab.Markets.Metrics;
using BidLab.Markets.Settlement;

namespace BidLab.Environments;

/// <summary>The <c>market</c> block of an experiment: a kind of game, and its settings.</summary>
public abstract record Market : Settings
{
    /// <summary>The rules that can settle this market, or null if it takes no <c>settlement</c> block.</summary>
    internal virtual Catalog<SettlementRule>? Rules => null;

    /// <summary>Whether an experiment must name a case.</summary>
    internal virtual bool NeedsCase => false;

    /// <summary>The features of a case that it models. By default, those of the shared dispatch.</summary>
    internal virtual IReadOnlyList<Feature> Honours =>
        [.. Feature.Dispatch, Feature.ElasticLoads, Feature.BiddingLoads, Feature.Storage];

    /// <summary>
    /// The features without which, unless it honours them, its result is still right on its own terms. A case that has
    /// any other is refused.
    /// </summary>
    internal virtual IReadOnlyList<Feature> LeavesOut =>
        [.. Feature.Switching, Feature.AcFlow, Feature.ReserveTerms, Feature.Orders, Feature.FeederAssets];

    /// <summary>
    /// Builds the game of one run, or throws an <c>InputException</c> that says why the setup makes no sense.
    /// </summary>
    public abstract Game CreateGame(GameSetup setup);

    internal Treatment TreatmentOf(Feature feature) =>
        Honours.Contains(feature) ? Treatment.Honoured
        : LeavesOut.Contains(feature) ? Treatment.LeftOut
        : Treatment.Refused;

    /// <summary>Refuses a case that has features which this market cannot model, and names those left out.</summary>
    internal void Admit(Case system, Inputs inputs)
    {
        var name = JsonNamingPolicy.KebabCaseLower.ConvertName(GetType().Name.Replace("Market", ""));
        var used = Feature.All
            .Where(feature => TreatmentOf(feature) != Treatment.Honoured)
            .Select(feature => (Feature: feature, Use: feature.Find(system)))
            .Where(found => found.Use is not null)
            .ToLookup(found => TreatmentOf(found.Feature));
        var problems = new Problems();
        foreach (var (feature, use) in used[Treatment.Refused])
        {
            problems.Add(
                use!.Place,
                $"the {name} market cannot model {feature.Describe(use)}. Remove that, or use the {feature.HonouredBy} "
                + "market.");
        }

        problems.ThrowIfAny();
        foreach (var (feature, use) in used[Treatment.LeftOut])
        {
            inputs.Notice(
                use!.Place,
                $"the {name} market leaves out {feature.Describe(use)}, unlike the {feature.HonouredBy} market.");
        }
    }

    /// <summary>Finds the faults in the keys that only this market reads, without clearing the case.</summary>
    internal virtual void Check(Case system, Inputs inputs)
    {
    }

    /// <summary>Clears a case once at true costs. The dispatch is by generator, and stores stand apart.</summary>
    internal ClearingResult Clear(Case system, Inputs inputs)
    {
        Admit(system, inputs);
        var cleared = ClearCase(system, inputs);
        return cleared with { Periods = [.. cleared.Periods.Select(period => period.WithStoresApart(system))] };
    }

    /// <summary>Clears all periods of a case that it has admitted at true costs, and settles them.</summary>
    /// <param name="system">The case.</param>
    /// <param name="rule">One of its <see cref="Rules"/>.</param>
    /// <param name="inputs">Reads its tables, and takes its notices.</param>
    internal virtual Ledger Settle(Case system, SettlementRule? rule, Inputs inputs) =>
        throw new Markets.InputException(Place, "this market keeps no ledger. Use it in an experiment.");

    /// <summary>Clears a case that it has admitted. The dispatch is by unit.</summary>
    private protected virtual ClearingResult ClearCase(Case system, Inputs inputs) =>
        throw new Markets.InputException(Place, "this market clears no case. Use it in an experiment.");
}
