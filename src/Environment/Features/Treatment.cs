namespace BidLab.Environments.Features;

/// <summary>What a market does with a case that has a feature.</summary>
internal enum Treatment
{
    Honoured,

    /// <summary>It clears the case without the feature, and a notice says so.</summary>
    LeftOut,

    Refused,
}
