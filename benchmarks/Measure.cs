namespace BidLab.Benchmarks;

/// <summary>Timing in CPU time, which other work on the machine disturbs less than it does the clock.</summary>
internal static class Measure
{
    /// <summary>The process's peak resident memory so far.</summary>
    public static double PeakMegabytes => System.Diagnostics.Process.GetCurrentProcess().PeakWorkingSet64 / 1e6;

    public static double Seconds(Action work)
    {
        var start = Environment.CpuUsage.TotalTime;
        work();
        return (Environment.CpuUsage.TotalTime - start).TotalSeconds;
    }

    /// <summary>The mean time of a call, after a warm-up that lets the compiler optimise it.</summary>
    public static double SecondsPerCall(Action call, double seconds = 1)
    {
        Repeat(call, seconds / 2);
        return Repeat(call, seconds);
    }

    /// <summary>A path under <c>../shared/reference</c>, seen from the repository's root.</summary>
    public static string Reference(string relativePath)
    {
        var folder = Path.Combine("..", "shared", "reference");
        return Directory.Exists(folder)
            ? Path.Combine(folder, relativePath)
            : throw new DirectoryNotFoundException("the reference data in ../shared is absent.");
    }

    private static double Repeat(Action call, double seconds)
    {
        var (calls, spent) = (0L, 0.0);
        for (var batch = 1; spent < seconds; batch += (batch / 2) + 1)
        {
            spent += Seconds(() =>
            {
                for (var i = 0; i < batch; i++)
                {
                    call();
                }
            });
            calls += batch;
        }

        return spent / calls;
    }
}
