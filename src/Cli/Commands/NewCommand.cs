using System.CommandLine;
using BidLab.Markets;
using BidLab.Markets.Cases;
using BidLab.Markets.Cases.Reading;
using BidLab.Markets.Files;
using BidLab.Training.Experiments;

namespace BidLab.Cli.Commands;

internal sealed class NewCommand : ICommand
{
    public Command Create(Terminal terminal)
    {
        var name = new Argument<string>("NAME") { Description = "The experiment, which is written to NAME.yaml." };
        var from = new Option<string>("--from")
        {
            Description = "Starts from a built-in experiment instead of the template.",
            HelpName = "EXPERIMENT",
        };
        var system = new Option<string>("--case")
        {
            Description = "The case to study. The template's offers and learner then suit its costs.",
            HelpName = "CASE",
        };
        var market = new Option<string>("--market")
        {
            Description = "The template's market. By default spot. For the others, start --from one of their studies.",
        };
        market.AcceptOnlyFromAmong("spot", "feeder");
        var command = new Command("new", "Starts an experiment from a template.") { name, from, system, market };
        command.SetAction(parsed =>
        {
            var path = FreePath(parsed.GetRequiredValue(name));
            var text = (parsed.GetValue(from), parsed.GetValue(system), parsed.GetValue(market)) switch
            {
                (null, null, "feeder") => FeederStarter.Text(),
                (null, { } given, "feeder") => Template(FeederStarter.Text, given, path),
                (null, var given, _) => Template(Starter.Text, given ?? Starter.DefaultCase, path),
                (var source, null, null) => BuiltIn(source),
                _ => throw new InputException(
                    new Place("--from"), "--from brings its own case and market. Leave out --case and --market."),
            };
            AtomicFile.WriteText(path, text);
            terminal.Out.WriteLine(path);
            terminal.Error.WriteLine($"Edit it, then: bidlab run {Words.Quote(path)}");
            return ExitCode.Success;
        });
        return command;
    }

    private static string FreePath(string name)
    {
        if (string.IsNullOrWhiteSpace(Path.GetFileName(name)))
        {
            throw new InputException(default, $"'{name}' names no file. Give a name such as my-study.");
        }

        var path = Path.GetExtension(name) is ".yaml" or ".yml" ? name : name + ".yaml";
        return Path.Exists(path)
            ? throw new InputException(new Place(path), "this file exists already. Choose another name.")
            : path;
    }

    private static string Template(Func<Case, string, string> text, string source, string path)
    {
        var system = CaseReader.Read(new FilePath(source, default), new Inputs());
        var folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        return text(system, File.Exists(source) ? Path.GetRelativePath(folder, source) : source);
    }

    private static string BuiltIn(string source) => BuiltInExperiments.Find(source) is { } name
        ? BuiltInExperiments.Text(name)
        : throw new InputException(
            new Place("--from"),
            $"unknown experiment '{source}'. {Spelling.Suggest(source, BuiltInExperiments.Names)}");
}
