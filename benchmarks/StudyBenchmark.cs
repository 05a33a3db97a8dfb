using System.Diagnostics;
using BidLab.Training;

namespace BidLab.Benchmarks;

/// <summary>The main study on one job and on two, without its report. It needs idle cores.</summary>
internal sealed class StudyBenchmark : IBenchmark
{
    public string Name => "study";

    public IEnumerable<string> Run()
    {
        // An untimed study bears the cost of compiling and of loading Torch.
        Time(jobs: 2);
        var (two, summaryOfTwo) = Time(jobs: 2);
        var peakMegabytes = Measure.PeakMegabytes;
        var (one, summaryOfOne) = Time(jobs: 1);
        yield return $"settlement-designs: {one:F1} s on one job, {two:F1} s on two ({one / two:F2} times as fast), "
            + $"{peakMegabytes:F0} MB; the summaries {(summaryOfOne == summaryOfTwo ? "are equal" : "DIFFER")}";
    }

    private static (double Seconds, string Summary) Time(int jobs)
    {
        var folder = Directory.CreateTempSubdirectory("bidlab-");
        try
        {
            var clock = Stopwatch.StartNew();
            new Lab().Load("settlement-designs").Run(folder.FullName, new RunOptions { Jobs = jobs });
            return (clock.Elapsed.TotalSeconds, File.ReadAllText(Path.Combine(folder.FullName, "summary.json")));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
