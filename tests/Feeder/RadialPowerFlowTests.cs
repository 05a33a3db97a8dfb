using System.Numerics;
using System.Text.Json;
using BidLab.Markets;
using BidLab.Markets.Cases;
using BidLab.Markets.Cases.Reading;
using BidLab.Markets.Files;
using BidLab.Markets.Grid;

namespace BidLab.Tests.Feeder;

public class RadialPowerFlowTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_baran_wu_feeder_matches_matpower(bool builtIn)
    {
        using var expected =
            JsonDocument.Parse(File.ReadAllText(SharedData.Reference("matpower/case33bw.powerflow.json")));
        var name = builtIn ? "baran-wu" : SharedData.Reference("matpower/case33bw.m");
        var system = CaseReader.Read(new FilePath(name, default), new Inputs());

        var flow = Solved(system);

        Assert.Equal(expected.RootElement.GetProperty("loss_kw").GetDouble(), flow.LossKw, 0.01);
        foreach (var (number, voltage) in expected.RootElement.GetProperty("voltage_pu").EnumerateArray().Index())
        {
            var bus = system.Buses.Index().Single(one => one.Item.Name == $"{number + 1}").Index;
            Assert.Equal(voltage.GetDouble(), flow.VoltagePu(bus), 1e-6);
        }
    }

    [Fact]
    public void The_built_in_feeder_has_the_published_losses_and_lowest_voltage()
    {
        var flow = Solved(CaseReader.Parse("base: baran-wu"));

        Assert.Equal(202.677, flow.LossKw, 0.001);
        Assert.Equal(0.91309, flow.LowestVoltagePu, 1e-5);
        Assert.Equal(3715 + flow.LossKw, flow.ImportKw, 1e-6);
    }

    [Theory]
    [InlineData("from: a, to: b", 10_000)]
    [InlineData("from: b, to: a", -9000)]
    public void A_resistive_line_obeys_ohms_law_whichever_way_it_is_written(string ends, double flowKw)
    {
        // V (1 - V) / r = 0.09 gives V = 0.9 and a current of 0.1, which loses 0.01 per unit.
        var system =
            CaseReader.Parse($"{{reference_bus: a, lines: [{{{ends}, r: 1, x: 1e-8}}], loads: [{{bus: b, mw: 9}}]}}");

        var flow = Solved(system);

        Assert.Equal(0.9, flow.LowestVoltagePu, 1e-9);
        Assert.Equal(1000, flow.LossKw, 1e-5);
        Assert.Equal(flowKw, flow.FlowsKw()[0], 1e-5);
    }

    [Theory]
    [InlineData("from: a, to: b, tap: 1.25", 0, 0.8)]
    [InlineData("from: b, to: a, tap: 0.8", 0, 0.8)]
    [InlineData("from: a, to: b, charging: 0.4", 0, 1 / 0.98)]
    [InlineData("from: a, to: b", 20, 1 / 0.98)]
    public void Taps_charging_and_shunts_set_the_voltage_of_an_open_end(string line, double mvar, double voltage)
    {
        // With a susceptance of 0.2 behind a reactance of 0.1, V = 1 / (1 - 0.1 * 0.2).
        var system = CaseReader.Parse(
            $"{{buses: [{{name: a}}, {{name: b, shunt_mvar: {mvar}}}], "
            + $"lines: [{{{line}, x: 0.1}}], loads: [{{bus: a, mw: 1}}]}}");

        Assert.Equal(voltage, Solved(system).VoltagePu(1), 1e-9);
    }

    [Theory]
    [InlineData("lines: [{from: 18, to: 33, x: 0.3}]", "must be radial")]
    [InlineData("lines: [{from: 1, to: 2, x: 0.3}]", "must be radial")]
    [InlineData("lines: [{from: 17, to: 18, in_service: false}]", "load D18")]
    public void A_meshed_or_broken_network_is_refused(string change, string message)
    {
        var error = Assert.Throws<InputException>(() => Solved(CaseReader.Parse($"base: baran-wu\n{change}")));

        Assert.Contains(message, error.Message);
    }

    [Fact]
    public void A_collapsing_network_is_reported_and_a_heavy_one_is_solved()
    {
        var error = Assert.Throws<SolveException>(() => Solved(CaseReader.Parse("{base: baran-wu, load_scale: 4}")));

        Assert.Contains("voltage collapses", error.Message);

        // By Baran and Wu's DistFlow equations, solved apart.
        Assert.Equal(0.527481, Solved(CaseReader.Parse("{base: baran-wu, load_scale: 3.5}")).LowestVoltagePu, 1e-6);
    }

    private static RadialPowerFlow Solved(Case system)
    {
        var demand = new Complex[system.Buses.Count];
        foreach (var load in system.Loads)
        {
            demand[load.Bus] += 1000 * load.Scale[0] * new Complex(load.Mw[0], load.Mvar);
        }

        var flow = new RadialPowerFlow(system);
        flow.Solve(demand);
        return flow;
    }
}
