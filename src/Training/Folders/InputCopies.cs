using System.Security.Cryptography;
using System.Text.RegularExpressions;
using BidLab.Markets.Files;

namespace BidLab.Training.Folders;

/// <summary>
/// The copies of an experiment's input files under <c>inputs/</c>, which let a run folder be moved and evaluated
/// anywhere. They keep their places relative to each other, so that one may name another.
/// </summary>
internal sealed partial class InputCopies
{
    public const string Folder = "inputs/";

    private readonly Dictionary<string, string> _copies;

    public InputCopies(Inputs inputs)
    {
        var files = inputs.Hashes.Keys.Where(Path.IsPathFullyQualified).ToList();
        var folders = files.Select<string, string?>(HighestFolderReached);
        var root = folders.DefaultIfEmpty().Aggregate(CommonFolder);
        _copies = files.ToDictionary(file => file, file => Folder + Relative(root, file));
        Hashes = inputs.Hashes.ToDictionary(pair => _copies.GetValueOrDefault(pair.Key, pair.Key), pair => pair.Value);
    }

    /// <summary>The SHA-256 of each input, by the path of its copy or its built-in name.</summary>
    public IReadOnlyDictionary<string, string> Hashes { get; }

    public static bool IsIntact(string path, string hash) =>
        File.Exists(path) && Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(path))) == hash;

    /// <summary>Makes each value that names an input name its copy.</summary>
    public Node Repoint(Node node) => node switch
    {
        MapNode map => map with { Entries = [.. map.Entries.Select(e => e with { Value = Repoint(e.Value) })] },
        ListNode list => list with { Items = [.. list.Items.Select(Repoint)] },
        ScalarNode scalar when CopyNamedBy(scalar) is { } copy => new ScalarNode(scalar.Place, copy),
        _ => node,
    };

    public void WriteTo(string folder)
    {
        foreach (var (file, copy) in _copies)
        {
            AtomicFile.Write(Path.Combine(folder, copy), File.ReadAllBytes(file));
        }
    }

    [GeneratedRegex(@"(\.\.[/\\])+")]
    private static partial Regex Climb();

    // A case may reach its series by way of a folder above both.
    private static string HighestFolderReached(string file)
    {
        var canNameFiles = Path.GetExtension(file).ToUpperInvariant() is ".YAML" or ".YML" or ".JSON";
        var climb = canNameFiles ? Climb().Matches(File.ReadAllText(file)).MaxBy(match => match.Length)?.Value : null;
        var folder = Path.Combine(Path.GetDirectoryName(file)!, climb?.Replace('\\', '/') ?? "");
        return Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
    }

    private static string? CommonFolder(string? first, string? second)
    {
        while (first is not null && second is not null && first != second)
        {
            if (first.Length > second.Length)
            {
                first = Path.GetDirectoryName(first);
            }
            else
            {
                second = Path.GetDirectoryName(second);
            }
        }

        return first == second ? first : null;
    }

    // Files on different drives have no common folder, so the drive becomes one.
    private static string Relative(string? root, string file) =>
        (root is null ? file.Replace(":", "") : Path.GetRelativePath(root, file)).Replace('\\', '/');

    private string? CopyNamedBy(ScalarNode scalar)
    {
        var couldBePath = scalar.Place.File is not null
            && _copies.Keys.Any(file => scalar.Text.EndsWith(Path.GetFileName(file), StringComparison.Ordinal))
            && !scalar.Text.Contains('\0');
        return couldBePath
            ? _copies.GetValueOrDefault(Path.GetFullPath(new FilePath(scalar.Text, scalar.Place).Resolved))
            : null;
    }
}
