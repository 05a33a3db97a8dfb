using System.CommandLine;
using BidLab.Markets.Cases;
using BidLab.Markets.Cases.Reading;
using BidLab.Markets.Files;
using BidLab.Markets.Settlement.Metered;
using BidLab.Training;
using BidLab.Training.Experiments;

namespace BidLab.Cli.Commands;

internal sealed class ValidateCommand : ICommand
{
    public Command Create(Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = "An experiment, a case or a settle file." };
        var set = Options.Set();
        var command = new Command("validate", "Checks a file and all that it names, and lists every problem.")
        {
            file, set,
        };
        command.SetAction(parsed =>
        {
            var (source, overrides) = (parsed.GetRequiredValue(file), parsed.GetValue(set) ?? []);
            var kind = overrides.Length == 0 ? KindOf(source) : typeof(ExperimentFile);
            var verdict = kind == typeof(CaseFile) ? CheckCase(source, terminal)
                : kind == typeof(SettleFile) ? CheckSettlement(source, terminal)
                : CheckExperiment(source, overrides, terminal);
            terminal.Out.WriteLine($"{source} is a valid {verdict}.");
            return ExitCode.Success;
        });
        return command;
    }

    // A file is whichever kind has most of its keys, so that a mistyped key is reported in the right terms.
    private static Type KindOf(string source)
    {
        if (!File.Exists(source))
        {
            var isCase = BuiltInExperiments.Find(source) is null && BuiltInCases.Names.Contains(source);
            return isCase ? typeof(CaseFile) : typeof(ExperimentFile);
        }

        if (Path.GetExtension(source).Equals(".m", StringComparison.OrdinalIgnoreCase))
        {
            return typeof(CaseFile);
        }

        var keys = Yaml.Read(new FilePath(source, default), new Inputs()) as MapNode;
        Type[] kinds = [typeof(ExperimentFile), typeof(CaseFile), typeof(SettleFile)];
        return kinds.MaxBy(kind => SettingKey.Of(kind).Count(key => keys?[key.Name] is not null))!;
    }

    private static string CheckSettlement(string source, Terminal terminal)
    {
        var inputs = new Inputs();
        var document = Binder.Bind<MapNode>(Yaml.Read(new FilePath(source, default), inputs));
        var settlement = SettleCommand.Compute(document, inputs);
        terminal.Notices(inputs);
        return $"settle file: {Words.Count(settlement.Statements.Parties.Count, "party", "parties")} and "
            + Words.Count(settlement.Intervals.Count, "interval");
    }

    private static string CheckCase(string source, Terminal terminal)
    {
        var inputs = new Inputs();
        var system = CaseReader.Read(new FilePath(source, default), inputs);
        terminal.Notices(inputs);
        return $"case: {Words.Count(system.Buses.Count, "bus", "buses")}, {Words.Count(system.Lines.Count, "line")}, "
            + $"{Words.Count(system.Generators.Count, "generator")}, {Words.Count(system.Loads.Count, "load")} and "
            + Words.Count(system.Periods, "period");
    }

    private static string CheckExperiment(string source, string[] overrides, Terminal terminal)
    {
        var experiment = new Lab().Load(source, overrides);
        terminal.Notices(experiment.Inputs);
        experiment.CheckAgents();
        var runs = experiment.Variants.Sum(variant => variant.Seeds);
        return $"experiment: {Words.Count(experiment.Variants.Count, "variant")} and {Words.Count(runs, "run")}";
    }
}
