using System.CommandLine;
using BidLab.Markets;
using BidLab.Markets.Files;
using BidLab.Training;
using BidLab.Training.Runs;
using BidLab.Training.Slurm;

namespace BidLab.Cli.Commands;

internal sealed class CollectCommand : ICommand
{
    private readonly Argument<string> _source = new("DIR") { Description = "A run folder that is on Slurm." };
    private readonly Option<bool> _detach = Options.Detach();
    private readonly Option<bool> _cancel = new("--cancel") { Description = "Takes its tasks out of the queue." };
    private readonly Option<int?> _checkpointSeconds = Options.CheckpointSeconds();
    private readonly Option<bool> _json = Options.Json();

    public Command Create(Terminal terminal)
    {
        var command = new Command("collect", "Waits for a study on Slurm, resubmits lost tasks and merges the results.")
        {
            _source, _detach, _cancel, _checkpointSeconds, _json,
        };
        command.SetAction(parsed => Collect(parsed, terminal));
        return command;
    }

    private int Collect(ParseResult parsed, Terminal terminal)
    {
        var folder = FileKinds.OpenRunFolder(parsed.GetRequiredValue(_source));
        if (!Directory.Exists(Batch.Home(folder)))
        {
            throw new InputException(
                new Place(folder.Root),
                $"this study was not submitted to Slurm. To go on: bidlab run {Words.Quote(folder.Root)} --resume");
        }

        using var display = new ProgressDisplay(terminal);
        using var study = Study.Attach(new Lab(), folder, display.Options(parsed.GetValue(_checkpointSeconds)));
        if (parsed.GetValue(_cancel))
        {
            display.Log($"Cancelled {Words.Count(OnSlurm.Executor(study).Cancel(), "task")}. Checkpoints are kept.");
            return ExitCode.Success;
        }

        var isComplete = OnSlurm.Follow(study, parsed.GetValue(_detach), display);
        display.Clear();
        return isComplete
            ? StudyOutput.Present(study.Finish(), folder.Root, terminal, parsed.GetValue(_json))
            : ExitCode.Success;
    }
}
