using System.CommandLine;
using BidLab.Reports;
using BidLab.Training.Folders;

namespace BidLab.Cli.Commands;

internal sealed class ReportCommand : ICommand
{
    public Command Create(Terminal terminal)
    {
        var source = new Argument<string>("DIR") { Description = "A run folder." };
        var command = new Command("report", "Redraws the report and the tables of a run folder.") { source };
        command.SetAction(parsed =>
        {
            var folder = FileKinds.OpenRunFolder(parsed.GetRequiredValue(source));
            using var claim = FolderLock.Take(folder.Root);
            var results = Report.Gather(folder, notice => terminal.Notices([notice]));

            // Failed runs are part of what is reported, not a failure to report.
            StudyOutput.Present(results, folder.Root, terminal);
            return ExitCode.Success;
        });
        return command;
    }
}
