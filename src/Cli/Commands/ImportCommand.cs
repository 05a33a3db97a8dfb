using System.CommandLine;
using BidLab.Interop.Import;
using BidLab.Markets;
using BidLab.Markets.Files;

namespace BidLab.Cli.Commands;

internal sealed class ImportCommand : ICommand
{
    private readonly Argument<string> _tool = new("TOOL") { Description = "The tool that the scenario was made for." };
    private readonly Argument<string> _folder = new("DIR") { Description = "The scenario's folder." };

    private readonly Option<string> _out = new("--out")
    {
        Description = "Where to write the case and the experiment. By default, imported/NAME.",
        HelpName = "DIR",
    };

    private readonly Option<string> _studyCase = new("--study-case")
    {
        Description = "The study case of an ASSUME config.yaml. By default, the first.",
        HelpName = "NAME",
    };

    private readonly Option<int?> _investmentPeriod = new("--investment-period")
    {
        Description = "The one investment period of a PyPSA network to import. By default, all in turn.",
        HelpName = "YEAR",
    };

    public Command Create(Terminal terminal)
    {
        _tool.AcceptOnlyFromAmong("assume", "pypsa");
        var command = new Command("import", "Converts a scenario of ASSUME or PyPSA into a case and an experiment.")
        {
            _tool, _folder, _out, _studyCase, _investmentPeriod,
        };
        command.SetAction(parsed => Import(parsed, terminal));
        return command;
    }

    private int Import(ParseResult parsed, Terminal terminal)
    {
        var source = parsed.GetRequiredValue(_folder);
        if (!Directory.Exists(source))
        {
            throw new InputException(default, $"'{source}' is not a folder. Name the folder that holds the CSV files.");
        }

        var inputs = new Inputs();
        var (studyCase, year) = (parsed.GetValue(_studyCase), parsed.GetValue(_investmentPeriod));
        var conversion = parsed.GetRequiredValue(_tool) switch
        {
            "assume" when year is null => AssumeImport.Convert(source, studyCase, inputs),
            "assume" => throw new InputException(
                new Place("--investment-period"), "only PyPSA has investment periods. Remove it."),
            _ when studyCase is null => PypsaImport.Convert(source, year, inputs),
            _ => throw new InputException(new Place("--study-case"), "only ASSUME has study cases. Remove it."),
        };
        var folder = parsed.GetValue(_out) ?? Path.Combine("imported", ImportFolder.NameOf(source));
        foreach (var path in ImportFolder.Write(conversion, folder))
        {
            terminal.Out.WriteLine(path);
        }

        terminal.Notices([.. inputs.Notices, .. conversion.Notes]);
        terminal.Error.WriteLine($"Next: bidlab run {Words.Quote(Path.Combine(folder, ImportedExperiments.MainFile))}");
        return ExitCode.Success;
    }
}
