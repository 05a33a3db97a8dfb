using System.CommandLine;
using BidLab.Training;
using BidLab.Training.Folders;
using BidLab.Training.Slurm;

namespace BidLab.Cli.Commands;

/// <summary>What a task of a job array calls. It is not for users.</summary>
internal sealed class SlurmTaskCommand : ICommand
{
    public const string Name = "slurm-task";

    private readonly Argument<string> _folder = new("DIR");
    private readonly Argument<string> _batch = new("BATCH");
    private readonly Argument<int> _index = new("INDEX");
    private readonly Option<int?> _checkpointSeconds = Options.CheckpointSeconds();

    public Command Create(Terminal terminal)
    {
        var command = new Command(Name) { _folder, _batch, _index, _checkpointSeconds };
        command.Hidden = true;
        command.SetAction(parsed =>
        {
            using var display = new ProgressDisplay(terminal);
            using var interruption = new Interruption(() => display.Log("Stopping at the next checkpoint."));
            var folder = RunFolder.Open(parsed.GetRequiredValue(_folder));
            var item = Batch.Read(folder, parsed.GetRequiredValue(_batch)).Items[parsed.GetRequiredValue(_index)];
            var options = display.Options(parsed.GetValue(_checkpointSeconds));
            SlurmTask.Run(new Lab(), folder, item, options, interruption.Token);
            return ExitCode.Success;
        });
        return command;
    }
}
