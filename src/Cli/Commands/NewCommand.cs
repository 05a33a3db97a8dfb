using System.CommandLine;
using BidLab.Markets;
using BidLab.Markets.Files;
using BidLab.Training.Experiments;

namespace BidLab.Cli.Commands;

internal sealed class NewCommand : ICommand
{
    private const string Template = """
        # Run this with 'bidlab run FILE'. 'bidlab list' gives the names that can be chosen here.
        title: Nodal against pay-as-bid settlement

        # A built-in case, or a MATPOWER or YAML file. Paths are relative to this file.
        case: three-bus

        market: {type: spot}

        # Each seller offers the intercept of its supply curve at 0 to 3 times the true one.
        offers: {vary: intercept, range: [0, 3]}

        # With a discount of 0 each hour is a game of its own. Closer to 1, sellers can learn to collude.
        agents: {algorithm: maddpg, discount: 0}

        # Each algorithm has a length of training that suits it. To set your own:
        # training: {episodes: 3000}

        seeds: 3

        # Each variant overrides any key above.
        variants:
          nodal: {settlement: {rule: nodal}}
          as-bid: {settlement: {rule: pay-as-bid}}

        # To run every variant at several values of a key:
        # sweep: {agents.discount: [0, 0.5, 0.9]}

        """;

    public Command Create(Terminal terminal)
    {
        var name = new Argument<string>("NAME") { Description = "The experiment, which is written to NAME.yaml." };
        var from = new Option<string>("--from")
        {
            Description = "Starts from a built-in experiment instead of the template.",
            HelpName = "EXPERIMENT",
        };
        var command = new Command("new", "Starts an experiment from a template.") { name, from };
        command.SetAction(parsed =>
        {
            var path = FreePath(parsed.GetRequiredValue(name));
            AtomicFile.WriteText(path, parsed.GetValue(from) is { } source ? BuiltIn(source) : Template);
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

    private static string BuiltIn(string source) => BuiltInExperiments.Find(source) is { } name
        ? BuiltInExperiments.Text(name)
        : throw new InputException(
            new Place("--from"),
            $"unknown experiment '{source}'. {Spelling.Suggest(source, BuiltInExperiments.Names)}");
}
