using System.Text;
using BidLab.Interop.Metered;
using BidLab.Markets;
using BidLab.Markets.Contracts;
using BidLab.Markets.Files;

namespace BidLab.Interop.Billing;

/// <summary>
/// Writes a settlement: a statement for each party and fund, their totals, and the terms that were applied.
/// </summary>
internal sealed class StatementFolder
{
    private const string Market = "market";

    private static readonly string[] Header = ["start", "product", "item", "counterparty", "mwh", "price", "amount"];
    private static readonly Product[] Products = Enum.GetValues<Product>();
    private static readonly string[] ProductNames = Array.ConvertAll(Products, product => SettingKey.Word(product));

    private readonly Statements<decimal> _statements;
    private readonly string _folder;
    private readonly string _money;
    private readonly string[] _starts;
    private readonly string[] _bands;
    private readonly bool _isAscii;

    private StatementFolder(MeteredSettlement settlement, string folder)
    {
        (_statements, _folder, _money) = (settlement.Statements, folder, $"F{settlement.File.MoneyDecimals}");
        var (trading, tariff) = (_statements.Settler.Trading, _statements.Settler.Rule as TariffRule);
        _starts = [.. Enumerable.Range(0, settlement.Intervals.Count).Select(settlement.Intervals.Show)];
        _bands = Array.ConvertAll(trading.Hours, hour => tariff?.At(hour).Band ?? "");
        _isAscii = trading.Parties.All(party => Ascii.IsValid(party.Name))
            && trading.Contracts.All(contract => Ascii.IsValid(contract.Name));
    }

    public static void RequireFree(string folder)
    {
        if (File.Exists(folder) || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any()))
        {
            throw new InputException(new Place("--out"), $"'{folder}' is in use. Name a new or empty folder.");
        }
    }

    /// <summary>The folder appears whole or not at all, so that nobody bills from half a settlement.</summary>
    public static void Write(MeteredSettlement settlement, string folder, string terms)
    {
        RequireFree(folder);
        var target = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        var partial = Directory.CreateDirectory($"{target}.{Path.GetRandomFileName()}{AtomicFile.TemporarySuffix}");
        try
        {
            new StatementFolder(settlement, partial.FullName).WriteAll();
            File.WriteAllText(Path.Combine(partial.FullName, "terms.txt"), terms);
            if (Directory.Exists(target))
            {
                Directory.Delete(target);
            }

            partial.MoveTo(target);
        }
        catch
        {
            partial.Delete(recursive: true);
            throw;
        }
    }

    private static string FileOf(Party party) => $"parties/{SafeName.Of(party.Name)}.csv";

    private static string FileOf(Fund<decimal> fund) => $"funds/{fund.Name}.csv";

    private void WriteAll()
    {
        var lines = new List<StatementLine<decimal>>();
        for (var party = 0; party < _statements.Parties.Count; party++)
        {
            _statements.Write(party, lines);
            WriteParty(party, lines);
        }

        foreach (var fund in _statements.Funds)
        {
            WriteFund(fund);
        }

        WriteTotals();
    }

    private void WriteParty(int party, List<StatementLine<decimal>> lines)
    {
        using var csv = Create(FileOf(_statements.Parties[party]), Header);
        foreach (var line in lines)
        {
            if (line.Period is not { } period)
            {
                WriteLumpSum(csv, "", line.Product, Market, line.Amount);
                continue;
            }

            var other = line.Contract?.Seller == party ? line.Contract.Buyer : line.Contract?.Seller;
            csv.Plain(_starts[period]).Plain(ProductNames[(int)line.Product]);
            csv.Text(line.Contract?.Name ?? _bands[period]).Text(other is { } p ? _statements.Parties[p].Name : Market);
            csv.Number(line.Mwh).Number(line.Price).Number(line.Amount, _money).EndRow();
        }
    }

    private void WriteFund(Fund<decimal> fund)
    {
        using var csv = Create(FileOf(fund), Header);
        foreach (var (period, amount) in fund.Collected.Index())
        {
            WriteLumpSum(csv, _starts[period], fund.Product, Market, amount);
        }

        foreach (var (party, share) in fund.Shares.Index().Where(share => share.Item != 0))
        {
            WriteLumpSum(csv, "", fund.Product, _statements.Parties[party].Name, -share);
        }
    }

    private void WriteLumpSum(CsvLines csv, string start, Product product, string counterparty, decimal amount) => csv
        .Plain(start).Plain(ProductNames[(int)product]).Plain("").Text(counterparty)
        .Plain("").Plain("").Number(amount, _money).EndRow();

    private void WriteTotals()
    {
        var products = Products.Where(product => product != Product.MakeWhole).ToList();
        var names = products.Select(product => ProductNames[(int)product].Replace('-', '_'));
        using var csv = Create("totals.csv", ["account", "role", "metered_mwh", .. names, "total", "statement"]);
        foreach (var (p, party) in _statements.Parties.Index())
        {
            csv.Text(party.Name)
                .Plain(SettingKey.Word(party.Role)).Number(_statements.Settler.Trading.MeteredMwh[p].Sum());
            products.ForEach(product => csv.Number(_statements.Total(p, product), _money));
            csv.Number(_statements.Total(p), _money).Text(FileOf(party)).EndRow();
        }

        foreach (var fund in _statements.Funds)
        {
            csv.Plain(fund.Name).Plain("fund").Plain("");
            products.ForEach(product => csv.Number(product == fund.Product ? fund.Balance : 0, _money));
            csv.Number(fund.Balance, _money).Plain(FileOf(fund)).EndRow();
        }
    }

    private CsvLines Create(string file, string[] header)
    {
        var path = Path.Combine(_folder, file);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        return new CsvLines(path, header, _isAscii);
    }
}
