namespace BidLab.Agents;

/// <summary>What is kept of a policy that is a distribution, once training ends.</summary>
internal enum FrozenAs
{
    Mixed,
    Likeliest,
}
