using BidLab.Markets.Files;

namespace BidLab.Training.Experiments;

/// <summary>The studies in <c>experiments/</c>, which are embedded so that they run by name from any folder.</summary>
internal static class BuiltInExperiments
{
    private const string Prefix = "experiments/";

    public static IReadOnlyList<string> Names { get; } =
    [
        .. typeof(BuiltInExperiments).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
            .Select(name => Path.GetFileNameWithoutExtension(name))
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>The experiment that a name, or its path in the repository, stands for.</summary>
    public static string? Find(string source) =>
        Names.FirstOrDefault(name => source == name || source == $"{Prefix}{name}.yaml");

    public static string Title(string name) =>
        Yaml.Parse(Text(name), name) is MapNode keys && keys["title"] is ScalarNode title ? title.Text : "";

    public static string Text(string name)
    {
        using var stream = typeof(BuiltInExperiments).Assembly.GetManifestResourceStream($"{Prefix}{name}.yaml")!;
        using var reader = new StreamReader(stream);
        return reader.ReadToEnd();
    }
}
