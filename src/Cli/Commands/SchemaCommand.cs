using System.CommandLine;
using BidLab.Interop.Schemas;
using BidLab.Training;

namespace BidLab.Cli.Commands;

internal sealed class SchemaCommand : ICommand
{
    public Command Create(Terminal terminal)
    {
        var kind = new Argument<string>("KIND") { Description = "A schema for editors, or all keys in Markdown." };
        kind.AcceptOnlyFromAmong("case", "experiment", "keys");
        var command = new Command("schema", "Prints the JSON Schema of cases or experiments.") { kind };
        command.SetAction(parsed =>
        {
            terminal.Out.Write(parsed.GetRequiredValue(kind) switch
            {
                "case" => JsonSchemas.Case(),
                "experiment" => JsonSchemas.Experiment(new Lab()),
                _ => KeyReference.Markdown(new Lab()),
            });
            return ExitCode.Success;
        });
        return command;
    }
}
