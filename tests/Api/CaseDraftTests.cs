using BidLab.Markets;
using BidLab.Markets.Cases.Reading;
using BidLab.Training;

namespace BidLab.Tests.Api;

public class CaseDraftTests
{
    [Fact]
    public void ADraftHasTheProblemsThatItsFileWouldHave()
    {
        var draft = new CaseDraft()
            .AddLine("a", "b", x: 0)
            .AddGenerator("G", "a", maxMw: 10, marginalCost: 1, ("min_mw", 20))
            .AddGenerator("H", "a", maxMw: 10, marginalCost: 1, ("startup_cots", 5))
            .AddLoad("D", "c", [5])
            .Set("period_minutes", 60)
            .Set("value_of_lost_load", -1);
        const string File = """
            value_of_lost_load: -1
            lines: [{from: a, to: b, x: 0}]
            generators:
              - {name: G, bus: a, max_mw: 10, marginal_cost: 1, min_mw: 20}
              - {name: H, bus: a, max_mw: 10, marginal_cost: 1, startup_cots: 5}
            loads: [{name: D, bus: c, mw: [5]}]
            """;

        var inCode = Assert.Throws<InputException>(draft.Build).Problems;
        var inFile = Assert.Throws<InputException>(() => CaseReader.Parse(File)).Problems;

        Assert.Equal(inFile.Select(problem => problem.Message), inCode.Select(problem => problem.Message));
        Assert.Equal(
            ["case", "generators[1]", "generators[2]", "lines[1]", "loads[1]"],
            inCode.Select(problem => problem.Place.File).Order());
    }

    [Theory]
    [InlineData("min_mw", double.NaN, "must be a number")]
    [InlineData("min_mw", null, "but is null")]
    [InlineData("max_mw", 5, "given twice")]
    public void AValueThatNoFileCouldHoldIsRefused(string key, object? value, string words)
    {
        var error = Assert.Throws<InputException>(
            () => new CaseDraft().AddGenerator("G", "a", 10, 1, (key, value)).AddLoad("D", "a", [5]).Build());

        Assert.StartsWith("generators[1]", error.Message);
        Assert.Contains(words, error.Message);
    }

    [Fact]
    public void ListsAndBlocksNest()
    {
        using var temp = new TempFolder();
        var file = temp.Write("d.csv", "a,b\n1,5\n2,15\n");
        var table = new Dictionary<string, object> { ["file"] = file, ["column"] = "b" };
        double[][] steps = [[10, 20], [30, 50]];

        var system = new CaseDraft()
            .Add("generators", ("max_mw", 30), ("cost_steps", steps))
            .Add("loads", ("mw", table))
            .Build();

        Assert.Equal([20, 50], new Lab().Clear(system).Periods.Select(period => period.Prices[0]));
    }

    [Fact]
    public void ADraftChangesItsBaseButNoCaseThatItHasBuilt()
    {
        var draft = new CaseDraft().Set("base", "three-bus").Add("generators", ("name", "G2"), ("max_mw", 7));
        var first = draft.Build();

        draft.AddGenerator("G3", "2", maxMw: 9, marginalCost: 1);

        Assert.Equal([500, 7, 9], draft.Build().Generators.Select(unit => unit.MaxMw));
        using var game = new Lab().Load(first).CreateGame();
        Assert.Equal(["G1", "G2"], game.Players.Select(player => player.Name));
    }
}
