namespace BidLab.Cli;

internal static class ExitCode
{
    public const int Success = 0;

    /// <summary>Valid input cannot be solved, or a run failed.</summary>
    public const int Failure = 1;

    /// <summary>Bad input or usage.</summary>
    public const int BadInput = 2;

    /// <summary>Stopped by Ctrl-C or a signal to terminate.</summary>
    public const int Interrupted = 130;
}
