namespace BidLab.Environments.Stages;

/// <summary>A day game that settles on the warm solver where it can, and in full where it cannot.</summary>
internal interface IWarmGame
{
    /// <summary>
    /// A fingerprint of what bound in the last settlement, or 0 if that was made in full. Between two sets of offers
    /// with the same one, profits are linear in the offers. Equal offers need not give the same one twice.
    /// </summary>
    long Regime { get; }

    /// <summary>Settles on the general solver and the ledger, with which the quick way must agree.</summary>
    void SettleInFull(double[][] actions, Span<double> profits);
}
