namespace BidLab.Cli;

internal static class Words
{
    /// <summary>A number and a noun, such as "1 run" or "15 runs".</summary>
    public static string Count(int number, string noun, string? plural = null) =>
        $"{number} {(number == 1 ? noun : plural ?? noun + "s")}";

    /// <summary>A path as it must be typed in a shell, for a command that the user may paste.</summary>
    public static string Quote(string path) => path.All(c => char.IsLetterOrDigit(c) || "/._-".Contains(c))
        ? path
        : $"'{path.Replace("'", @"'\''")}'";
}
