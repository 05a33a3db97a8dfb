using BidLab.Markets;
using BidLab.Markets.Cases.Reading;
using BidLab.Training;

namespace Library;

/// <summary>Loads a case, builds one, and clears it in two markets.</summary>
/// <remarks>
/// The line is full, so each seller makes 250 MW. Prices are 10 + 25 and 30 + 25, and costs are 5,625 and 10,625.
/// </remarks>
internal static class Clear
{
    public static void Run()
    {
        var lab = new Lab();
        var loaded = lab.LoadCase("three-bus");
        Console.WriteLine($"three-bus has {loaded.Buses.Count} buses and {loaded.Generators.Count} generators");

        var system = Cases.NorthAndSouth();
        var cleared = lab.Clear(system);
        foreach (var (bus, price) in system.Buses.Zip(cleared.Periods[0].Prices))
        {
            Console.WriteLine($"price in the {bus.Name}: {price:F2}");
        }

        var committed = lab.Clear(system, "market.type=commitment", "market.mip_gap=0");
        Console.WriteLine($"cost: {cleared.Cost:F0} in the spot market, {committed.Cost:F0} with commitment");

        try
        {
            new CaseDraft().Set("base", "three-bus").AddLoad("Mill", "4", mw: [10]).Build();
        }
        catch (InputException error)
        {
            Console.WriteLine(error.Message);
        }
    }
}
