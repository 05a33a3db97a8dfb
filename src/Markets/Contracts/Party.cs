using BidLab.Markets.Ledgers;

namespace BidLab.Markets.Contracts;

internal enum Role
{
    Seller,
    Buyer,

    /// <summary>Holds contracts, but has no meter.</summary>
    Trader,
}

/// <summary>Someone who gets a statement.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Role">Whether its meter counts what it sells or what it buys.</param>
/// <param name="Node">Where it is priced; null for the reference price.</param>
internal sealed record Party(string Name, Role Role, int? Node)
{
    /// <summary>
    /// It follows the operator's instructions in real time, so its deviations are no fault of its own.
    /// </summary>
    public bool IsDispatched { get; init; }

    public Account Account => Role == Role.Buyer ? Account.Buyer(Name) : Account.Seller(Name);
}
