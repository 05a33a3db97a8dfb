using BidLab.Markets.Cases.Reading;
using BidLab.Markets.Grid;
using BidLab.Markets.Spot;

namespace BidLab.Benchmarks;

/// <summary>Whether solves leak, with a new native solver for each.</summary>
internal sealed class SolverMemoryBenchmark : IBenchmark
{
    public string Name => "solver-memory";

    public IEnumerable<string> Run()
    {
        var system = CaseReader.Parse(
            "{generators: [{marginal_cost: 10, max_mw: 50}, {marginal_cost: 30, max_mw: 90}], loads: [{mw: 80}]}");
        var network = new DcNetwork(system);

        double MegabytesAfter(int solves)
        {
            for (var i = 0; i < solves; i++)
            {
                using var model = new SpotModel(system, network);
                model.TryClear();
            }

            return Environment.WorkingSet / 1e6;
        }

        var (early, late) = (MegabytesAfter(10_000), MegabytesAfter(90_000));
        yield return $"General solver: {early:0} MB resident after 10,000 solves, {late:0} MB after 100,000 "
            + $"({100 * ((late / early) - 1):+0.0;-0.0}%)";
    }
}
