using System.CommandLine;
using BidLab.Training;
using BidLab.Training.Experiments;

namespace BidLab.Cli;

/// <summary>The <c>EXPERIMENT</c> argument of a command, with <c>--set</c> and <c>--variant</c>.</summary>
internal sealed class ExperimentArguments
{
    private readonly Argument<string> _source = new("EXPERIMENT")
    {
        Description = "An experiment file, or the name of a built-in one.",
    };

    private readonly Option<string[]> _set = Options.Set();

    private readonly Option<string[]> _variant = new("--variant")
    {
        Description = "Keeps only this variant. May be repeated.",
        HelpName = "NAME",
    };

    public ExperimentArguments(Command command)
    {
        command.Add(_source);
        command.Add(_set);
        command.Add(_variant);
    }

    public string Source(ParseResult parsed) => parsed.GetRequiredValue(_source);

    public bool HasChanges(ParseResult parsed) => (parsed.GetResult(_set) ?? parsed.GetResult(_variant)) is not null;

    /// <summary>
    /// Reads the experiment, with any further overrides last, and prints the notices about its inputs.
    /// </summary>
    public Experiment Load(ParseResult parsed, Terminal terminal, params IEnumerable<string> overrides)
    {
        string[] sets = [.. parsed.GetValue(_set) ?? [], .. overrides];
        var (source, only) = (Source(parsed), parsed.GetValue(_variant) ?? []);
        var experiment = FileKinds.Read(
            source, FileKind.Experiment, () => ExperimentReader.Read(new Lab(), source, sets, only));
        terminal.Notices(experiment.Inputs);
        return experiment;
    }
}
