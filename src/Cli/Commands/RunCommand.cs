using System.CommandLine;
using BidLab.Training;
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
    private readonly Option<bool> _resume = new("--resume") { Description = "Goes on with the study in the run folder." };

    private readonly Option<int?> _checkpointSeconds =
        Options.Count("--checkpoint-seconds", "The time between the checkpoints of a run. By default 30.");

    private readonly Option<bool> _json = Options.Json();

    public Command Create(Terminal terminal)
    {
        var command = new Command("run", "Trains every variant, prints the comparison and writes the report.")
        {
            _out, _seeds, _jobs, _resume, _checkpointSeconds, _json,
        };
        var experiment = new ExperimentArguments(command);
        command.SetAction(parsed =>
        {
            string[] seeds = parsed.GetValue(_seeds) is { } count ? [$"seeds={count}"] : [];
            return Run(experiment.Load(parsed, terminal, seeds), parsed, terminal);
        });
        return command;
    }

    private int Run(Experiment experiment, ParseResult parsed, Terminal terminal)
    {
        using var display = new ProgressDisplay(terminal);
        var options = ReadOptions(parsed) with { Log = display.Log, Progress = display.Show };
        var stem = Path.Combine("runs", SafeName.Of(experiment.Name));
        var folder = parsed.GetValue(_out) ?? (options.Resume ? NumberedFolders.Latest(stem) : NumberedFolders.Next(stem));

        using var study = Study.Open(experiment, folder, options);
        display.Log($"{experiment.Title}: {Words.Count(study.Runs.Count, "run")} in {folder}");
        using (var interruption = new Interruption(() => display.Log(
            "Stopping at the next checkpoint. To go on later, repeat the command with --resume.")))
        {
            LocalExecutor.Run(study, interruption.Token);
        }

        display.Dispose();
        return StudyOutput.Present(study.Finish(), folder, terminal, parsed.GetValue(_json));
    }

    private RunOptions ReadOptions(ParseResult parsed)
    {
        var defaults = new RunOptions();
        return new RunOptions
        {
            Jobs = parsed.GetValue(_jobs) ?? defaults.Jobs,
            Resume = parsed.GetValue(_resume),
            CheckpointEvery = parsed.GetValue(_checkpointSeconds) is { } seconds
                ? TimeSpan.FromSeconds(seconds)
                : defaults.CheckpointEvery,
        };
    }
}
