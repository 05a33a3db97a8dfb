using System.Text;
using BidLab.Markets;
using BidLab.Markets.Cases;
using BidLab.Markets.Files;
using BidLab.Markets.Files.Units;

namespace BidLab.Tests.Files;

/// <summary>Reads one series from a table that a test writes.</summary>
internal sealed class SeriesBench : IDisposable
{
    private readonly TempFolder _folder = new();
    private Inputs _inputs = new();

    public Measure Measure { get; set; } = Measure.Mw;

    public double PeriodMinutes { get; set; } = 60;

    public string Notices => string.Join('\n', _inputs.Notices);

    public IReadOnlyList<DateTimeOffset> Starts { get; private set; }

    public double[] Read(string table, string keys = "") => Read(Encoding.UTF8.GetBytes(table), keys);

    public double[] Read(byte[] table, string keys = "")
    {
        File.WriteAllBytes(_folder.PathOf("s.csv"), table);
        _inputs = new Inputs();
        var series = SeriesSetting.Bind(Yaml.Parse($"{{file: {_folder.PathOf("s.csv")}, {keys}}}", "case.yaml"), "mw");
        (var values, Starts) = ((SeriesSetting)series.In(Measure)).Read(PeriodMinutes / 60, _inputs);
        return values;
    }

    public string Refusal(string table, string keys = "") =>
        Assert.Throws<InputException>(() => Read(table, keys)).Message;

    public void Dispose() => _folder.Dispose();
}
