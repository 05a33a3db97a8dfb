using BidLab.Training;

namespace Extension;

/// <summary>The lab with this project's additions, each under the name that experiment files use.</summary>
public static class ExtendedLab
{
    /// <summary>Builds it.</summary>
    public static Lab Create() => new Lab()
        .WithMarket<LogitMarket>("logit", "The logit duopoly.")
        .WithSpotRule<PriceCapRule>("price-cap", "Nodal prices up to a cap.")
        .WithAlgorithm<GrimTrigger>("grim-trigger", "Cooperates until undercut.");
}
