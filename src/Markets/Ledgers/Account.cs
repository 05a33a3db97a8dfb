namespace BidLab.Markets.Ledgers;

internal enum AccountKind
{
    Seller,
    Buyer,

    /// <summary>The operator, or a fund that it keeps.</summary>
    Operator,
}

/// <summary>
/// A party to the ledger. The kind keeps a user's names apart from each other and from the operator's.
/// </summary>
internal readonly record struct Account(AccountKind Kind, string Name)
{
    public static Account Operator { get; } = Fund("operator");

    public static Account Seller(string name) => new(AccountKind.Seller, name);

    public static Account Buyer(string name) => new(AccountKind.Buyer, name);

    public static Account Fund(string name) => new(AccountKind.Operator, name);

    public override string ToString() => Name;
}
