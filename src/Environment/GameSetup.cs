using BidLab.Environments.Offers;
using BidLab.Markets.Cases;
using BidLab.Markets.Files;
using BidLab.Markets.Settlement;

namespace BidLab.Environments;

/// <summary>The parts of an experiment's variant from which a market builds its game.</summary>
public sealed class GameSetup
{
    private readonly Case? _case;

    internal GameSetup(Case? system, OfferSettings offers, SettlementRule? rule, Inputs inputs)
    {
        _case = system;
        Offers = offers;
        Rule = rule;
        Inputs = inputs;
    }

    /// <summary>
    /// The learners' discount factor, if the experiment sets one. Above 0, a repeated game tests for punishment.
    /// </summary>
    public double? Discount { get; internal init; }

    internal Case Case => _case ?? throw new InvalidOperationException("This market did not ask for a case.");

    internal OfferSettings Offers { get; }

    /// <summary>One of the market's <see cref="Market.Rules"/>.</summary>
    internal SettlementRule? Rule { get; }

    internal Inputs Inputs { get; }
}
