using System.CommandLine;
using BidLab.Environments;
using BidLab.Markets;
using BidLab.Markets.Cases.Reading;
using BidLab.Markets.Feeder;
using BidLab.Markets.Files;
using BidLab.Markets.Forecasts;
using BidLab.Training;

namespace BidLab.Cli.Commands;

internal sealed class ValidateCommand : ICommand
{
    public Command Create(Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = "An experiment, a case or a settle file." };
        var set = Options.Set();
        var market = new Option<string>("--market")
        {
            Description = "For a case, the market that must be able to model it.",
            HelpName = "TYPE",
        };
        var command = new Command("validate", "Checks a file and all that it names, and lists every problem.")
        {
            file, set, market,
        };
        command.SetAction(parsed =>
        {
            var (source, overrides) = (parsed.GetRequiredValue(file), parsed.GetValue(set) ?? []);
            var kind = overrides.Length == 0 ? FileKinds.Of(source, FileKind.Experiment) : FileKind.Experiment;
            if (kind != FileKind.Case && parsed.GetValue(market) is not null)
            {
                throw new InputException(
                    new Place("--market"), "this is for a case alone. In an experiment, use --set market.type=TYPE.");
            }

            var verdict = kind == FileKind.Case ? CheckCase(source, parsed.GetValue(market), terminal)
                : kind == FileKind.Settlement ? CheckSettlement(source, terminal)
                : CheckExperiment(source, overrides, terminal);
            terminal.Out.WriteLine($"{source} is a valid {verdict}.");
            return ExitCode.Success;
        });
        return command;
    }

    private static string CheckSettlement(string source, Terminal terminal)
    {
        var inputs = new Inputs();
        var document = Binder.Bind<MapNode>(Yaml.Read(new FilePath(source, default), inputs));
        var settlement = terminal.WithNotices(inputs, () => SettleCommand.Compute(document, inputs));
        return $"settle file: {Words.Count(settlement.Statements.Parties.Count, "party", "parties")} and "
            + Words.Count(settlement.Intervals.Count, "interval");
    }

    private static string CheckCase(string source, string? market, Terminal terminal)
    {
        var inputs = new Inputs();
        var system = terminal.WithNotices(inputs, () =>
        {
            var read = CaseReader.Read(new FilePath(source, default), inputs);

            // The errors of a feeder name its sites, where those of any other market name generators.
            var isFeeder = market is null ? read.Section<FeederSettings>() is { Sites.Count: > 0 } : market == "feeder";
            _ = isFeeder && UncertaintySettings.Of(read).Errors.Count > 0
                ? new FeederOutturns(FeederBuilder.Build(read, inputs), inputs).Uncertainty
                : Uncertainty.Resolve(read, [], inputs);
            if (market is not null)
            {
                var chosen = MarketCatalog.BuiltIn.Bind(new ScalarNode(new Place("--market"), market), "market");
                chosen.Admit(read, inputs);
                chosen.Check(read, inputs);
            }

            return read;
        });
        return $"case: {Words.Count(system.Buses.Count, "bus", "buses")}, {Words.Count(system.Lines.Count, "line")}, "
            + $"{Words.Count(system.Generators.Count, "generator")}, {Words.Count(system.Loads.Count, "load")} and "
            + Words.Count(system.Periods, "period");
    }

    private static string CheckExperiment(string source, string[] overrides, Terminal terminal)
    {
        var experiment = FileKinds.Read(source, FileKind.Experiment, () => new Lab().Load(source, overrides));
        terminal.Notices(experiment.Inputs);
        experiment.CheckAgents();
        var runs = experiment.Variants.Sum(variant => variant.Seeds);
        return $"experiment: {Words.Count(experiment.Variants.Count, "variant")} and {Words.Count(runs, "run")}";
    }
}
