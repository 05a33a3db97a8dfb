namespace BidLab.Markets.Ledgers;

/// <summary>The side of the market that an account is on.</summary>
public enum AccountKind
{
    /// <summary>A generator, or another party that sells.</summary>
    Seller,

    /// <summary>A load, or another party that buys.</summary>
    Buyer,

    /// <summary>The operator, a fund that it keeps, or the grid that supplies a feeder.</summary>
    Operator,
}

/// <summary>
/// A party to the ledger. The kind keeps a user's names apart from each other and from the operator's.
/// </summary>
public readonly record struct Account(AccountKind Kind, string Name)
{
    /// <summary>The market's operator.</summary>
    public static Account Operator { get; } = Fund("operator");

    /// <summary>The seller of a name.</summary>
    public static Account Seller(string name) => new(AccountKind.Seller, name);

    /// <summary>The buyer of a name.</summary>
    public static Account Buyer(string name) => new(AccountKind.Buyer, name);

    internal static Account Fund(string name) => new(AccountKind.Operator, name);

    /// <summary>Its name.</summary>
    public override string ToString() => Name;
}
