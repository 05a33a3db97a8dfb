using BidLab.Environments;
using BidLab.Training;

namespace Library;

/// <summary>Measures how far two policies of one's own are from an equilibrium.</summary>
/// <remarks>
/// If both offer 100, each earns 35 * 80, and would earn 50 * 80 just below: a gap of 1,200 / 2,800. In equilibrium
/// every price from 52 to 100 earns 1,600, so <c>(p - 20) (50 - 30 F(p)) = 1600</c> gives the distribution F.
/// </remarks>
internal static class Gap
{
    public static void Run()
    {
        var experiment = new Lab().Load(Cases.Duopoly(), "settlement.rule=pay-as-bid", "offers.prices=[0, 100]");
        using var game = experiment.CreateGame();

        var pure = game.Evaluate((seen, actions) => actions[0][0] = actions[1][0] = 100, seed: 0, Detail.Full);
        Console.WriteLine($"both offer 100: A earns {pure.Players[0].Profit:F0}, and the gap is {pure.NashGap:F3}");

        static double ChanceBelow(double price) => (50 - (1600 / (price - 20))) / 30;
        var mixture = new Strategy(Enumerable.Range(52, 48).Select(
            price => new Choice([price], ChanceBelow(price + 1) - ChanceBelow(price)) { UpTo = [price + 1] }));
        var mixed = game.EvaluateMixed((seen, strategies) => Array.Fill(strategies, mixture), seed: 0, Detail.Full);
        Console.WriteLine($"both mix: A earns {mixed.Players[0].Profit:F0}, and the gap is {mixed.NashGap:F2}");
    }
}
