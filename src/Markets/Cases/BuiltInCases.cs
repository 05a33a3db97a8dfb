using BidLab.Markets.Files;

namespace BidLab.Markets.Cases;

/// <summary>The cases that ship inside the program, from <c>Cases/BuiltIn</c>.</summary>
internal static class BuiltInCases
{
    private const string Folder = "cases/";
    private const string Extension = ".yaml";

    public static IReadOnlyList<string> Names { get; } =
    [
        .. typeof(BuiltInCases).Assembly.GetManifestResourceNames()
            .Where(resource => resource.StartsWith(Folder, StringComparison.Ordinal)
                && resource.EndsWith(Extension, StringComparison.Ordinal))
            .Select(resource => resource[Folder.Length..^Extension.Length])
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>Each name with the case's <c>description</c>.</summary>
    public static IEnumerable<(string Name, string Description)> All => Names.Select(name => (name, Describe(name)));

    /// <summary>The YAML of a case.</summary>
    public static string Text(string name)
    {
        using var reader = new StreamReader(
            typeof(BuiltInCases).Assembly.GetManifestResourceStream(Folder + name + Extension)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    private static string Describe(string name) =>
        Yaml.Parse(Text(name), name) is MapNode map && map["description"] is ScalarNode line ? line.Text : "";
}
