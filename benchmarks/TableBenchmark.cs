using System.Globalization;
using BidLab.Markets.Files;
using BidLab.Markets.Files.Tables;

namespace BidLab.Benchmarks;

/// <summary>Reads a month of 15-minute meter readings for 1,000 parties, across a change of clocks.</summary>
internal sealed class TableBenchmark : IBenchmark
{
    private const int Parties = 1000;

    public string Name => "tables";

    public IEnumerable<string> Run()
    {
        var path = Path.GetTempFileName();
        try
        {
            WriteMeters(path);
            var settings = new TableSettings { File = new FilePath(path, default), TimeZone = "Europe/Berlin" };
            var rows = 0;
            var seconds = Measure.Seconds(() =>
            {
                var table = Table.Read(settings, new Inputs(), "party", "mwh");
                var party = table.Column("party");
                rows = party.Texts().Zip(table.Times(party).Starts, table.Column("mwh").Decimals()).Count();
            });
            yield return $"{rows} rows with decimal commas: {seconds:0.0} CPU s, peak {Measure.PeakMegabytes:0} MB";
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static void WriteMeters(string path)
    {
        var quarters = Enumerable.Range(0, 31 * 96).Select(n => new DateTime(2024, 10, 1).AddMinutes(15 * n)).ToList();
        quarters.InsertRange((26 * 96) + 12, quarters.GetRange((26 * 96) + 8, 4));
        var stamps = quarters.ConvertAll(time => time.ToString("dd.MM.yyyy HH:mm", CultureInfo.InvariantCulture));
        var random = new Random(1);
        using var writer = new StreamWriter(path);
        writer.WriteLine("Party;Time;MWh");
        for (var party = 0; party < Parties; party++)
        {
            foreach (var stamp in stamps)
            {
                writer.WriteLine($"Party {party};{stamp};{random.Next(100)},{random.Next(1000):000}");
            }
        }
    }
}
