using System.CommandLine;
using BidLab.Markets;
using BidLab.Training;
using BidLab.Training.Folders;
using BidLab.Training.Results;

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

            // Failed runs are part of what is reported, not a failure to report.
            StudyOutput.Present(WithBounds(folder.WriteSummaries(), folder, terminal), folder.Root, terminal);
            return ExitCode.Success;
        });
        return command;
    }

    // A folder of version 0.1.0 does not state its bounds, but holds the experiment that gives them.
    private static StudyResults WithBounds(StudyResults results, RunFolder folder, Terminal terminal)
    {
        if (results.Variants.All(variant => variant.Bounds is not null))
        {
            return results;
        }

        try
        {
            var bounds = folder.LoadExperiment(new Lab()).Variants.ToDictionary(one => one.Name, one => one.Bounds);
            var variants = results.Variants.Select(one => one with { Bounds = bounds.GetValueOrDefault(one.Name) });
            return results with { Variants = [.. variants] };
        }
        catch (InputException error)
        {
            terminal.Notices([$"Offer ranges and values of lost load are not checked, since {error.Problems[0]}"]);
            return results;
        }
    }
}
