using System.Globalization;
using BidLab.Interop.Billing;
using BidLab.Interop.Metered;
using BidLab.Markets.Contracts;
using BidLab.Markets.Files;

namespace BidLab.Benchmarks;

/// <summary>
/// Settles a month of 15-minute data for 1,000 parties under the deviation rule with a penalty, from reading the tables
/// to writing the statements. Each party has a day-ahead schedule and a contract. Run it alone to see its own memory.
/// </summary>
internal sealed class SettleBenchmark : IBenchmark
{
    private const int Parties = 1000;
    private const int Nodes = 100;

    private readonly Random _random = new(1);

    public string Name => "settle";

    public IEnumerable<string> Run()
    {
        var folder = Directory.CreateTempSubdirectory("bidlab-");
        try
        {
            var file = WriteTables(folder.FullName);
            var statements = Path.Combine(folder.FullName, "statements");
            var rule = new DeviationRule { PenaltyFactor = 1.2, ImbalanceFund = Allocation.Buyers };
            var seconds = Measure.Seconds(
                () => StatementFolder.Write(MeteredSettlement.Of(file, rule, new Inputs()), statements, terms: ""));
            var bytes = new DirectoryInfo(statements)
                .EnumerateFiles("*", SearchOption.AllDirectories).Sum(one => one.Length);
            yield return $"{Parties} parties, 31 days of 15 minutes: {seconds:0.0} CPU s, "
                + $"peak {Measure.PeakMegabytes:0} MB, {bytes / 1e6:0} MB of statements";
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private SettleFile WriteTables(string folder)
    {
        var times = Enumerable.Range(0, 31 * 96)
            .Select(n => new DateTime(2025, 1, 1).AddMinutes(15 * n))
            .Select(time => time.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture))
            .ToList();
        (string, object?) Table(string key, string header, int count, Func<int, IEnumerable<string>> rows)
        {
            var path = Path.Combine(folder, $"{key}.csv");
            File.WriteAllLines(path, Enumerable.Range(0, count).SelectMany(rows).Prepend(header));
            return (key, path);
        }

        IEnumerable<string> Party(int p) => [$"Party {p},{(p % 2 == 0 ? "seller" : "buyer")},N{p / 3 % Nodes}"];
        IEnumerable<string> Meter(int p) => times.Select(time => $"Party {p},{time},{Draw(20)},{Draw(20)}");
        IEnumerable<string> Price(int n) => times.Select(time => $"N{n},{time},{Draw(600)},{Draw(600)}");
        IEnumerable<string> Contract(int c) => [$"C{c},Party {2 * c},Party {(2 * c) + 1},{Draw(600)},{Draw(40)}"];
        return Binder.Bind<SettleFile>(Markets.Files.Nodes.Map(
            default,
            Table("parties", "party,role,node", Parties, Party),
            Table("meters", "party,time,mwh,day_ahead_mwh", Parties, Meter),
            Table("prices", "node,time,price,day_ahead_price", Nodes, Price),
            Table("contracts", "contract,seller,buyer,strike,mw", Parties / 2, Contract)));
    }

    private string Draw(int below) => $"{_random.Next(below)}.{_random.Next(1000):000}";
}
