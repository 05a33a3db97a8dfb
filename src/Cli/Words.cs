namespace BidLab.Cli;

internal static class Words
{
    /// <summary>A number and a noun, such as "1 run" or "15 runs".</summary>
    public static string Count(int number, string noun, string? plural = null) =>
        $"{number} {(number == 1 ? noun : plural ?? noun + "s")}";
}
