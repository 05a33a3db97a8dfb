using System.Text.RegularExpressions;

namespace BidLab.Markets;

/// <summary>Says why a native library did not load, and what to do about it.</summary>
internal static partial class NativeFault
{
    /// <summary>Null unless the error, or one inside it, is a failure to load a library.</summary>
    public static string? Explain(Exception? error) => error switch
    {
        null => null,
        DllNotFoundException => Explain(error.Message),
        _ => Explain(error.InnerException),
    };

    // The runtime passes on the system loader's own words, with a line for each path that it tried.
    private static string Explain(string message)
    {
        if (MissingVersion().Match(message) is not { Success: true } match)
        {
            var cause = message.ReplaceLineEndings("\n").Split('\n', StringSplitOptions.RemoveEmptyEntries).Distinct();
            return "a native library could not be loaded. BidLab must be built on the kind of system that runs it: "
                + "Linux on x64, macOS 15 or later on arm64, or Windows on x64. "
                + $"The system says: {string.Join(' ', cause)}";
        }

        var (provider, version) = (match.Groups["provider"].Value, match.Groups["version"].Value);
        var remedy = version.StartsWith("GLIBC_", StringComparison.Ordinal)
            ? "Run BidLab on a system with glibc 2.34 or later, such as RHEL 9, or in a container of one."
            : "Put the libraries of GCC 11 or later first on LD_LIBRARY_PATH, as 'module load gcc' does on a cluster.";
        return $"{Path.GetFileName(match.Groups["user"].Value)} needs {version}, which {provider} lacks. {remedy}";
    }

    [GeneratedRegex(
        @"^(?<provider>.+): version `(?<version>[^']+)' not found \(required by (?<user>.+)\)", RegexOptions.Multiline)]
    private static partial Regex MissingVersion();
}
