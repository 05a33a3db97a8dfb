using System.CommandLine;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using BidLab.Interop.Billing;
using BidLab.Interop.Metered;
using BidLab.Markets;
using BidLab.Markets.Contracts;
using BidLab.Markets.Files;
using BidLab.Training.Experiments;

namespace BidLab.Cli.Commands;

internal sealed class SettleCommand : ICommand
{
    private const int MostListed = 40;

    private readonly Argument<string?> _file = new("FILE")
    {
        Description = "A YAML file that names the rule and the tables, or a folder that holds settle.yaml.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string>[] _tables =
    [
        Table("--parties", "party, role, node"),
        Table("--meters", "party, time, mwh"),
        Table("--prices", "node, time, price"),
        Table("--contracts", "contract, seller, buyer, kind, strike, mw"),
        Table("--curves", "contract, time, mwh"),
    ];

    private readonly Option<string> _rule = new("--rule")
    {
        Description = "nodal (the default), contract-volume, contract-for-difference, deviation, fixed or time-of-use.",
        HelpName = "RULE",
    };

    private readonly Option<string> _out = new("--out")
    {
        Description = "A new folder for the statements. By default statements, then statements-2, and so on.",
        HelpName = "DIR",
    };

    private readonly Option<string[]> _set = Options.Set();
    private readonly Option<bool> _json = Options.Json();

    public Command Create(Terminal terminal)
    {
        _set.Description =
            "Overrides a key of the file, such as time_zone or settlement.penalty_factor. May be repeated.";
        var command = new Command("settle", "Settles your own tables of meter readings, prices and contracts.")
        {
            _file, _rule, _out, _set, _json,
        };
        Array.ForEach(_tables, command.Add);
        command.SetAction(parsed => Settle(parsed, terminal));
        return command;
    }

    /// <summary>Reads a settle file's tables and settles them, without writing anything.</summary>
    public static MeteredSettlement Compute(MapNode document, Inputs inputs)
    {
        var problems = new Problems();
        var file = problems.Try(() => Binder.Bind<SettleFile>(document));
        var rule = problems.Try(
            () => VariantReader.Choose(ContractRules.WithTariffs, document["settlement"], "settlement"));
        problems.ThrowIfAny();
        return MeteredSettlement.Of(file!, (ContractRule)rule!, inputs);
    }

    private static Option<string> Table(string name, string columns) =>
        new(name) { Description = $"A CSV or Excel table with the columns {columns}.", HelpName = "TABLE" };

    private int Settle(ParseResult parsed, Terminal terminal)
    {
        var folder = parsed.GetValue(_out) is { Length: > 0 } named ? named : NumberedFolders.Next("statements");
        StatementFolder.RequireFree(folder);
        var inputs = new Inputs();
        MeteredSettlement settlement;
        try
        {
            settlement = FileKinds.Read(
                parsed.GetValue(_file) ?? "", FileKind.Settlement, () => Compute(Document(parsed, inputs), inputs));
        }
        finally
        {
            // What was left out of a table may be what explains an error.
            terminal.Notices(inputs);
        }

        var terms = SettlementTerms.Of(settlement).ToList();
        var hashes = inputs.Hashes.Select(input => $"SHA-256 of {Path.GetFileName(input.Key)}: {input.Value}");
        StatementFolder.Write(settlement, folder, string.Concat(terms.Concat(hashes).Select(line => line + "\n")));
        terminal.Out.WriteLine(
            parsed.GetValue(_json) ? Json(settlement) : string.Join('\n', [.. terms, "", .. Totals(settlement)]));
        terminal.Error.WriteLine($"Statements are in {folder}; totals.csv lists them.");
        return ExitCode.Success;
    }

    private MapNode Document(ParseResult parsed, Inputs inputs)
    {
        var document = ReadFile(parsed.GetValue(_file), inputs);
        foreach (var option in _tables.Where(option => parsed.GetValue(option) is not null))
        {
            var (key, path) =
                (option.Name[2..], new ScalarNode(new Place(option.Name), parsed.GetValue(option)!, IsQuoted: true));
            document = document.With(key, document[key] is MapNode reading ? reading.With("file", path) : path);
        }

        if (parsed.GetValue(_rule) is { } rule)
        {
            document = new Override("settlement.rule", new ScalarNode(new Place("--rule"), rule)).ApplyTo(document);
        }

        document = (parsed.GetValue(_set) ?? [])
            .Select(Override.Parse).Aggregate(document, (keys, set) => set.ApplyTo(keys));
        return document.Entries.Count > 0 ? document : throw new InputException(
            new Place("settle"),
            "there is nothing to settle. Name a YAML file, or give --parties, --meters and --prices.");
    }

    private static MapNode ReadFile(string? path, Inputs inputs) => path is null
        ? new MapNode(new Place("settle"), [])
        : Binder.Bind<MapNode>(
            Yaml.Read(
                new FilePath(Directory.Exists(path) ? Path.Combine(path, "settle.yaml") : path, default), inputs));

    private static IEnumerable<string> Totals(MeteredSettlement settlement)
    {
        var statements = settlement.Statements;
        var parties = statements.Parties.Select((party, p) => (party.Name, Total: statements.Total(p))).ToList();
        var funds = statements.Funds.Select(fund => (fund.Name, Total: fund.Balance)).ToList();
        var listed = parties.Take(MostListed).ToList();
        if (parties.Count > MostListed)
        {
            listed.Add(($"{parties.Count - MostListed} more", parties.Skip(MostListed).Sum(party => party.Total)));
        }

        listed.AddRange([.. funds, ("Sum", parties.Concat(funds).Sum(account => account.Total))]);
        return listed.Select(row => $"{SettlementTerms.Money(row.Total, settlement.File),18}  {row.Name}")
            .Prepend($"{"Receives",18}  Account");
    }

    private static string Json(MeteredSettlement settlement)
    {
        var statements = settlement.Statements;
        var parties = statements.Parties.Select((party, p) => new JsonObject
        {
            ["name"] = party.Name,
            ["role"] = SettingKey.Word(party.Role),
            ["total"] = statements.Total(p),
        });
        var funds = statements.Funds.Select(
            fund => new JsonObject { ["name"] = fund.Name, ["collected"] = fund.Total, ["total"] = fund.Balance });
        var json = new JsonObject
        {
            ["rule"] = settlement.RuleName,
            ["intervals"] = settlement.Intervals.Count,
            ["parties"] = new JsonArray([.. parties]),
            ["funds"] = new JsonArray([.. funds]),
        };
        return json.ToJsonString(new JsonSerializerOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
    }
}
