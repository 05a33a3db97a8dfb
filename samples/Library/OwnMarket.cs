using BidLab.Training;

namespace Library;

/// <summary>Adds a market that reads the case, and solves its game.</summary>
/// <remarks>
/// Both sellers double their offers and still sell 250 MW, at 70 and 110. They keep nine tenths of that, and their
/// costs are 5,625 and 10,625.
/// </remarks>
internal static class OwnMarket
{
    public static void Run()
    {
        var lab = new Lab().WithMarket<LevyMarket>("levy", "Nodal prices, less a levy on sellers' revenue.");
        var experiment = lab.Load(Cases.NorthAndSouth(), "market.type=levy", "market.levy=0.1");
        foreach (var player in experiment.FindEquilibria()[0].Evaluation.Players)
        {
            Console.WriteLine($"{player.Name} has a markup of {player.MeanAction[0]:F2} and earns {player.Profit:F0}");
        }
    }
}
