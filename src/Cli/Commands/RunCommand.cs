using System.CommandLine;
using BidLab.Markets;
using BidLab.Markets.Files;
using BidLab.Training;
using BidLab.Training.Experiments;
using BidLab.Training.Folders;
using BidLab.Training.Runs;

namespace BidLab.Cli.Commands;

internal sealed class RunCommand : ICommand
{
    private readonly Option<string> _out = new("--out")
    {
        Description = "The run folder. By default runs/NAME, numbered if that is taken.",
        HelpName = "DIR",
    };

    private readonly Option<int?> _seeds = Options.Count("--seeds", "Trains every variant on seeds 0 to N-1.");
    private readonly Option<int?> _jobs = Options.Jobs();
    private readonly Option<bool> _resume = new("--resume") { Description = "Goes on with the study in the folder." };
    private readonly Option<int?> _checkpointSeconds = Options.CheckpointSeconds();

    private readonly Option<string> _executor =
        new Option<string>("--executor") { Description = "Where the runs go. By default local." }
            .AcceptOnlyFromAmong("local", "slurm");

    private readonly Option<bool> _detach = Options.Detach();
    private readonly Option<bool> _json = Options.Json();

    public Command Create(Terminal terminal)
    {
        var command = new Command("run", "Trains every variant, prints the comparison and writes the report.")
        {
            _out, _seeds, _jobs, _resume, _checkpointSeconds, _executor, _detach, _json,
        };
        var experiment = new ExperimentArguments(command);
        command.SetAction(parsed => Run(experiment, parsed, terminal));
        return command;
    }

    // A folder that was named after a built-in experiment does not hide it.
    private static bool IsRunFolder(string source) => BuiltInExperiments.Find(source) is null && RunFolder.IsAt(source);

    private static void RunHere(Study study, ProgressDisplay display)
    {
        using var interruption = new Interruption(() => display.Log(
            "Stopping at the next checkpoint; Ctrl-C again stops at once.\n"
            + $"To go on: bidlab run {Words.Quote(study.Folder.Root)} --resume"));
        LocalExecutor.Run(study, interruption.Token);
    }

    private bool IsOnSlurm(ParseResult parsed) => parsed.GetValue(_executor) == "slurm";

    private int Run(ExperimentArguments experiment, ParseResult parsed, Terminal terminal)
    {
        if (parsed.GetValue(_detach) && !IsOnSlurm(parsed))
        {
            throw new InputException(new Place("--detach"), "only Slurm can detach. Add --executor slurm.");
        }

        using var display = new ProgressDisplay(terminal);
        var options = display.Options(parsed.GetValue(_checkpointSeconds), parsed.GetValue(_jobs)) with
        {
            Resume = parsed.GetValue(_resume),
        };
        using var study = IsRunFolder(experiment.Source(parsed))
            ? Reopen(experiment, parsed, options)
            : Open(experiment, parsed, terminal, options);
        display.Log($"{study.Experiment.Title}: {Words.Count(study.Runs.Count, "run")} in {study.Folder.Root}");
        if (!IsOnSlurm(parsed))
        {
            RunHere(study, display);
        }
        else if (!OnSlurm.Follow(study, parsed.GetValue(_detach), display))
        {
            return ExitCode.Success;
        }

        display.Clear();
        return StudyOutput.Present(study.Finish(), study.Folder.Root, terminal, parsed.GetValue(_json));
    }

    private Study Open(ExperimentArguments arguments, ParseResult parsed, Terminal terminal, RunOptions options)
    {
        string[] seeds = parsed.GetValue(_seeds) is { } count ? [$"seeds={count}"] : [];
        var experiment = arguments.Load(parsed, terminal, seeds);
        var stem = Path.Combine("runs", experiment.Name);
        var folder = parsed.GetValue(_out)
            ?? (options.Resume ? NumberedFolders.Latest(stem) : NumberedFolders.Next(stem));
        return Study.Open(experiment, folder, options);
    }

    private Study Reopen(ExperimentArguments arguments, ParseResult parsed, RunOptions options)
    {
        var folder = RunFolder.Open(arguments.Source(parsed));
        if (folder.Manifest.Study.Changes.Count > 0)
        {
            // Its unfinished runs would be trained in the changed game, beside policies that never saw it.
            throw new InputException(
                new Place(folder.Root),
                "this folder holds an evaluation, in which nothing is trained. Resume the study that was evaluated, "
                + "then evaluate it again.");
        }

        var isChanged = parsed.GetValue(_seeds) is not null || parsed.GetValue(_out) is not null;
        if (!options.Resume || isChanged || arguments.HasChanges(parsed))
        {
            throw new InputException(
                new Place(folder.Root),
                "this is a run folder. To go on with it, give --resume without --set, --variant, --seeds or --out. "
                + $"To start anew: bidlab run {Words.Quote(folder.ExperimentPath)}");
        }

        return Study.Attach(new Lab(), folder, options);
    }
}
