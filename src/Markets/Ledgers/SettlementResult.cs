namespace BidLab.Markets.Ledgers;

/// <summary>What any market's settlement gives.</summary>
public sealed class SettlementResult
{
    internal SettlementResult(Ledger ledger, IReadOnlyList<string> notices)
    {
        (Ledger, Notices) = (ledger, notices);
    }

    /// <summary>Who pays whom, and for what.</summary>
    public Ledger Ledger { get; }

    /// <summary>What the user should know, such as that the market leaves out a part of the case.</summary>
    public IReadOnlyList<string> Notices { get; }
}
