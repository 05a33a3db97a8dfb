using BidLab.Environments.Reserve;
using BidLab.Training;

namespace BidLab.Benchmarks;

/// <summary>The shipped study's 24 periods and 8 scenarios, on 118 buses.</summary>
internal sealed class ReserveBenchmark : IBenchmark
{
    public string Name => "reserve";

    public IEnumerable<string> Run()
    {
        var source = Measure.Reference("matpower/pglib_opf_case118_ieee.m");
        var variant = new Lab().Load("reserve", $"case={source}").Variants[0];
        var market = (ReserveMarket)variant.Market;
        var seconds = Measure.Seconds(() => market.Clear(variant.Setup.Case, variant.Setup.Inputs));
        yield return $"Scenario model, 118 buses, 24 periods, 8 scenarios: {seconds:0.0} s, "
            + $"peak {Measure.PeakMegabytes:0} MB";
    }
}
