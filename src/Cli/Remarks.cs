using BidLab.Markets.Files;

namespace BidLab.Cli;

/// <summary>What a command says on stderr beside its results.</summary>
internal static class Remarks
{
    public static void Warn(this Terminal terminal, params IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
        {
            terminal.Error.WriteLine($"warning: {warning}");
        }
    }

    /// <summary>Prints the inputs' notices even if the work fails, since what was left out may be the cause.</summary>
    public static T WithNotices<T>(this Terminal terminal, Inputs inputs, Func<T> work)
    {
        try
        {
            return work();
        }
        finally
        {
            terminal.Notices(inputs);
        }
    }
}
