using System.Xml.Linq;
using BidLab.Markets;
using BidLab.Markets.Files;

namespace BidLab.Tests.Architecture;

public class ArchitectureTests
{
    private static readonly string[] Projects =
        ["Files", "Markets", "Environment", "Agents", "Training", "Interop", "Reports", "Cli"];

    // The library's way in. These two call all of Training, and are also what it is given to work on.
    private static readonly string[] FrontDoors = ["Training/Lab.cs", "Training/Experiment.cs"];

    [Fact]
    public void Each_project_refers_only_to_those_before_it()
    {
        var files = Directory.GetFiles(Dependencies.Source, "*.csproj", SearchOption.AllDirectories);
        var upward =
            from file in files
            from reference in XDocument.Load(file).Descendants("ProjectReference")
            let user = Path.GetFileNameWithoutExtension(file)
            let used = Path.GetFileNameWithoutExtension((string)reference.Attribute("Include"))
            where !Projects.TakeWhile(project => project != user).Contains(used)
            select $"{user} refers to {used}";

        Assert.Equal(Projects.Order(), files.Select(Path.GetFileNameWithoutExtension).Order());
        Assert.Empty(upward);
    }

    [Fact]
    public void No_folders_depend_on_each_other()
    {
        var cycles = FolderCycles(Dependencies.Uses);

        Assert.True(cycles.Count == 0, string.Join("\n", cycles));
    }

    [Theory]
    [InlineData("Markets/Cases/Case.cs", "Markets/Grid/DcNetwork.cs")]
    [InlineData("Markets/Solvers/Model.cs", "Markets/Reserve/ScenarioModel.cs")]
    [InlineData("Environment/Spot/SpotGame.cs", "Environment/MarketCatalog.cs")]
    public void A_planted_use_is_named_in_a_cycle(string from, string to) => Assert.Contains(
        FolderCycles([.. Dependencies.Uses, new Use(from, to)]), cycle => cycle.Contains($"{from} uses {to}"));

    [Fact]
    public void Agents_see_no_market()
    {
        string[] markets = ["Spot", "Commitment", "Rolling", "Reserve", "Blocks", "Feeder"];
        var uses = Dependencies.Uses.Where(use => use.From.Split('/') is ["Agents", ..]).ToList();

        Assert.Contains(uses, use => use.To == "Environment/Space.cs");
        Assert.DoesNotContain(uses, use => use.To.Split('/') is ["Markets", _, _, ..]);
        Assert.DoesNotContain(uses, use => markets.Contains(use.To.Split('/')[1]));
    }

    [Theory]
    [InlineData(typeof(InputException))]
    [InlineData(typeof(Place))]
    [InlineData(typeof(Settings))]
    public void A_type_that_moved_is_found_where_it_was_released(Type type) =>
        Assert.Same(type, Type.GetType($"{type.FullName}, BidLab.Markets"));

    // A project's root holds contracts, which its folders use, and catalogs, which use its folders. So each file there
    // is a part of its own, and a cycle counts if it passes through a folder.
    private static List<string> FolderCycles(IEnumerable<Use> uses) =>
    [
        .. Dependencies.Cycles(uses.Where(use => !FrontDoors.Contains(use.From)), PartOf)
            .Where(cycle => PartOf(cycle[0].From) != cycle[0].From)
            .Select(cycle => string.Join(", and ", cycle.Select(use => $"{use.From} uses {use.To}"))),
    ];

    private static string PartOf(string file) => file.Split('/').Length == 2 ? file : file[..file.LastIndexOf('/')];
}
