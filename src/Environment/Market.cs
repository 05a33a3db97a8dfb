using BidLab.Markets.Cases;
using BidLab.Markets.Files;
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

    /// <summary>
    /// Builds the game of one run, or throws an <c>InputException</c> that says why the setup makes no sense.
    /// </summary>
    public abstract Game CreateGame(GameSetup setup);

    /// <summary>Clears a case once at true costs.</summary>
    internal virtual ClearingResult Clear(Case system, Inputs inputs) =>
        throw new Markets.InputException(Place, "this market clears no case. Use it in an experiment.");
}
