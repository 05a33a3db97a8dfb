using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BidLab.Environments;

namespace Extension;

/// <summary>
/// The logit duopoly of Calvano, Calzolari, Denicolo and Pastorello (2020). Each property is a key of <c>market</c>.
/// </summary>
public sealed record LogitMarket : Market
{
    /// <summary>The quality of each product; that of the outside good is 0.</summary>
    public double Quality { get; init; } = 2;

    /// <summary>The cost of one unit.</summary>
    public double Cost { get; init; } = 1;

    /// <summary>How different the products are: mu.</summary>
    [Range(0.0, 100.0, MinimumIsExclusive = true)]
    public double Differentiation { get; init; } = 0.25;

    /// <summary>
    /// The lowest price. The default lies a tenth of the way from the Nash to the monopoly price below the first.
    /// </summary>
    public double LowPrice { get; init; } = 1.427725;

    /// <summary>The highest price. The default lies as far above the monopoly price.</summary>
    public double HighPrice { get; init; } = 1.970185;

    /// <summary>The size of the grid.</summary>
    [Description("How many prices tabular learners choose from, and remember.")]
    [Range(2, 100)]
    public int Prices { get; init; } = 15;

    /// <inheritdoc/>
    public override Game CreateGame(GameSetup setup) => new LogitGame(this, setup);
}
