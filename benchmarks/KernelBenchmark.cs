using BidLab.Environments.Offers;
using BidLab.Markets;
using BidLab.Markets.Cases;
using BidLab.Markets.Cases.Reading;
using BidLab.Markets.Constraints;
using BidLab.Markets.Files;
using BidLab.Markets.Grid;
using BidLab.Markets.Spot;

namespace BidLab.Benchmarks;

/// <summary>The kernel against library solvers, on the same stream of exploration-like offers.</summary>
internal sealed class KernelBenchmark : IBenchmark
{
    public string Name => "kernel";

    public IEnumerable<string> Run()
    {
        yield return Compare("thirty-bus", bidders: 6, "HiGHS QP");
        yield return Compare(Measure.Reference("matpower/pglib_opf_case118_ieee__api.m"), bidders: 10, "HiGHS", "GLOP");
        yield return Compare(Measure.Reference("matpower/pglib_opf_case2000_goc.m"), bidders: 50, "HiGHS QP");
        yield return $"Peak memory: {Measure.PeakMegabytes:0} MB";
    }

    private static string Compare(string source, int bidders, params string[] baselines)
    {
        var system = CaseReader.Read(new FilePath(source, default), new Inputs());
        var network = new DcNetwork(system);
        var offers = new Exploration(system, bidders);
        var kernel = new SpotKernel(system, network, offers.Curves);
        var clearings = 0L;
        void Clear()
        {
            offers.Next();
            kernel.Clear(0, Demand.AsInCase);
            clearings++;
        }

        var seconds = Measure.SecondsPerCall(Clear);
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var i = 0; i < Exploration.Profiles; i++)
        {
            Clear();
        }

        var bytes = GC.GetAllocatedBytesForCurrentThread() - before;
        var ratios = baselines.Select(name =>
        {
            using var baseline = new SolverBaseline(system, network, offers.Curves, useGlop: name == "GLOP");
            var theirs = Measure.SecondsPerCall(() =>
            {
                offers.Next();
                baseline.Clear();
            });
            var priceError = baseline.Clear()
                .Zip(kernel.Clear(0, Demand.AsInCase).BusPrices, (a, b) => Math.Abs(a - b))
                .Max();
            return $"{name} {1e6 * theirs:0} us, {theirs / seconds:0} times as long (prices within {priceError:g1})";
        });
        return $"{Path.GetFileNameWithoutExtension(source)}, {bidders} bidders: kernel {1e6 * seconds:0.00} us, "
            + $"{bytes} bytes, {kernel.Fallbacks} fallbacks in {clearings}; {string.Join("; ", ratios)}";
    }

    /// <summary>
    /// Intercepts around 1.3 times cost with a standard deviation of 0.3, drawn afresh at every step.
    /// </summary>
    private sealed class Exploration
    {
        public const int Profiles = 4096;

        private readonly OfferBook _book;
        private readonly double[][][] _actions;
        private int _next;

        public Exploration(Case system, int bidders)
        {
            var rng = new Rng(0);
            _book = new OfferBook(system, new OfferSettings { Largest = bidders }, new Inputs());
            double[] Action(Firm firm) => [Math.Clamp(1.3 + (0.3 * rng.NextGaussian()), 0, 3)];
            _actions = [.. Enumerable.Range(0, Profiles).Select(_ => _book.Firms.Select(Action).ToArray())];
        }

        public SupplyCurve[] Curves => _book.Curves;

        public void Next() => _book.Write(_actions[_next++ % Profiles]);
    }
}
