using BidLab.Markets.Cases;
using BidLab.Markets.Cases.Reading;

namespace Library;

/// <summary>Cases built in code, each small enough to be solved by hand.</summary>
internal static class Cases
{
    /// <summary>Cheap power in the north, and the load in the south, behind a line that carries half of it.</summary>
    public static Case NorthAndSouth() => new CaseDraft()
        .AddLine("north", "south", x: 0.1, ("limit_mw", 250))
        .AddGenerator("North", "north", maxMw: 400, marginalCost: 10, ("marginal_cost_slope", 0.1))
        .AddGenerator("South", "south", maxMw: 600, marginalCost: 30, ("marginal_cost_slope", 0.1))
        .AddLoad("Town", "south", mw: [500])
        .Build();

    /// <summary>Two sellers, each too small to serve the load (Fabra, von der Fehr and Harbord 2006).</summary>
    public static Case Duopoly() => new CaseDraft()
        .AddGenerator("A", "hub", maxMw: 50, marginalCost: 20)
        .AddGenerator("B", "hub", maxMw: 50, marginalCost: 20)
        .AddLoad("Town", "hub", mw: [70])
        .Build();

    /// <summary>One seller, and demand of <c>price = 100 - q</c>.</summary>
    public static Case Monopoly() => new CaseDraft()
        .AddGenerator("A", "hub", maxMw: 100, marginalCost: 20)
        .Add("loads", ("bus", "hub"), ("max_price", 100), ("price_slope", 1))
        .Build();
}
