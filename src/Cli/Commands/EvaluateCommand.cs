using System.CommandLine;
using BidLab.Training;
using BidLab.Training.Results;
using BidLab.Training.Runs;

namespace BidLab.Cli.Commands;

internal sealed class EvaluateCommand : ICommand
{
    private readonly Argument<string> _source = new("DIR") { Description = "A run folder." };
    private readonly Option<string[]> _set = Options.Set();

    private readonly Option<string> _out = new("--out")
    {
        Description = "The folder for the new results. By default DIR/evaluation, numbered if that is taken.",
        HelpName = "DIR",
    };

    private readonly Option<int?> _jobs = Options.Jobs();
    private readonly Option<bool> _json = Options.Json();

    public Command Create(Terminal terminal)
    {
        var command = new Command("evaluate", "Plays saved policies again, also on other series or under another rule.")
        {
            _source, _set, _out, _jobs, _json,
        };
        command.SetAction(parsed => Evaluate(parsed, terminal));
        return command;
    }

    private int Evaluate(ParseResult parsed, Terminal terminal)
    {
        var source = FileKinds.OpenRunFolder(parsed.GetRequiredValue(_source));
        var overrides = parsed.GetValue(_set) ?? [];
        var folder = parsed.GetValue(_out) ?? NumberedFolders.Next(Path.Combine(source.Root, "evaluation"));
        using var display = new ProgressDisplay(terminal);
        var options = display.Options(jobs: parsed.GetValue(_jobs));
        var results = Reevaluation.Run(new Lab(), source, overrides, folder, options);
        if (overrides.Length == 0)
        {
            var original = File.Exists(source.SummaryPath) ? source.Read() : source.WriteSummaries();
            display.Log(Summary.Repeats(original, results)
                ? "The results are the same as the saved ones."
                : $"The results differ from the saved ones, which BidLab {source.Manifest.Versions["BidLab"]} wrote.");
        }

        return StudyOutput.Present(results, folder, terminal, parsed.GetValue(_json));
    }
}
