using BidLab.Training;

namespace Library;

/// <summary>Computes an equilibrium without learning.</summary>
/// <remarks>The seller's profit, (p - 20) (100 - p), is greatest at a price of 60.</remarks>
internal static class Solve
{
    public static void Run()
    {
        var experiment = new Lab().Load(Cases.Monopoly(), "offers.prices=[0, 100]");
        foreach (var equilibrium in experiment.FindEquilibria())
        {
            var price = equilibrium.Evaluation.ValueOf("mean_price");
            var profit = equilibrium.Evaluation.Players[0].Profit;
            Console.WriteLine($"{equilibrium.Kind}: a price of {price:F1} and a profit of {profit:F0}");
        }
    }
}
