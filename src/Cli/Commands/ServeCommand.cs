using System.CommandLine;
using BidLab.Environments;
using BidLab.Interop.Serving;
using BidLab.Markets;
using BidLab.Markets.Files;
using BidLab.Training;
using BidLab.Training.Folders;

namespace BidLab.Cli.Commands;

internal sealed class ServeCommand : ICommand
{
    private static readonly Place VariantOption = new("--variant");

    private readonly Argument<string> _source = new("EXPERIMENT")
    {
        Description =
            "An experiment file, the name of a built-in one, or a run folder whose policies are to be rivals.",
    };

    private readonly Option<string[]> _set = Options.Set();

    private readonly Option<string> _variant = new("--variant")
    {
        Description = "The variant to serve. By default the first.",
        HelpName = "NAME",
    };

    private readonly Option<int> _runSeed = new("--run-seed")
    {
        Description = "For a run folder, the seed whose policies play the seats that the client leaves empty.",
        HelpName = "N",
    };

    public Command Create(Terminal terminal)
    {
        var command = new Command("serve", "Serves an experiment's market on stdin and stdout, for Python.")
        {
            _source, _set, _variant, _runSeed,
        };
        command.SetAction(parsed => Serve(parsed, terminal));
        return command;
    }

    private static StandIns Saved(RunFolder folder, string variant, int seed, Game game)
    {
        var trained = folder.LoadExperiment(new Lab()).Choose(variant, VariantOption);
        return seed >= 0 && seed < trained.Seeds
            ? StandIns.Saved(trained, folder.Seed(variant, seed), game)
            : throw new InputException(
                new Place("--run-seed"), $"'{variant}' was trained on seeds 0 to {trained.Seeds - 1}. Name one.");
    }

    private int Serve(ParseResult parsed, Terminal terminal)
    {
        var (source, overrides) = (parsed.GetRequiredValue(_source), parsed.GetValue(_set) ?? []);
        var folder = RunFolder.IsAt(source) ? RunFolder.Open(source) : null;
        if (folder is null && parsed.GetValue(_runSeed) != 0)
        {
            throw new InputException(new Place("--run-seed"), $"'{source}' has no saved policies. Name a run folder.");
        }

        var experiment = folder?.LoadExperiment(new Lab(), overrides)
            ?? FileKinds.Read(source, FileKind.Experiment, () => new Lab().Load(source, overrides));
        terminal.Notices(experiment.Inputs);
        var variant = experiment.Choose(parsed.GetValue(_variant), VariantOption);

        using var game = variant.CreateGame();
        using var standIns = folder is null
            ? StandIns.Scripted(variant, game)
            : Saved(folder, variant.Name, parsed.GetValue(_runSeed), game);
        using var input = new StreamReader(Console.OpenStandardInput());
        new GameServer(variant.Name, game, standIns, input, terminal.OutBytes).Serve();
        return ExitCode.Success;
    }
}
