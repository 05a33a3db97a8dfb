using System.CommandLine;
using BidLab.Markets;
using BidLab.Markets.Files;
using BidLab.Training;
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
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(_detach) && !IsOnSlurm(parsed))
            {
                throw new InputException(new Place("--detach"), "only Slurm can detach. Add --executor slurm.");
            }

            string[] seeds = parsed.GetValue(_seeds) is { } count ? [$"seeds={count}"] : [];
            return Run(experiment.Load(parsed, terminal, seeds), parsed, terminal);
        });
        return command;
    }

    private static void RunHere(Study study, ProgressDisplay display)
    {
        using var interruption = new Interruption(() => display.Log(
            "Stopping at the next checkpoint; Ctrl-C again stops at once. To go on, run it again with --resume."));
        LocalExecutor.Run(study, interruption.Token);
    }

    private bool IsOnSlurm(ParseResult parsed) => parsed.GetValue(_executor) == "slurm";

    private int Run(Experiment experiment, ParseResult parsed, Terminal terminal)
    {
        using var display = new ProgressDisplay(terminal);
        var options = display.Options(parsed.GetValue(_checkpointSeconds), parsed.GetValue(_jobs)) with
        {
            Resume = parsed.GetValue(_resume),
        };
        var stem = Path.Combine("runs", experiment.Name);
        var folder = parsed.GetValue(_out)
            ?? (options.Resume ? NumberedFolders.Latest(stem) : NumberedFolders.Next(stem));

        using var study = Study.Open(experiment, folder, options);
        display.Log($"{experiment.Title}: {Words.Count(study.Runs.Count, "run")} in {folder}");
        if (!IsOnSlurm(parsed))
        {
            RunHere(study, display);
        }
        else if (!OnSlurm.Follow(study, parsed.GetValue(_detach), display))
        {
            return ExitCode.Success;
        }

        display.Clear();
        return StudyOutput.Present(study.Finish(), folder, terminal, parsed.GetValue(_json));
    }
}
