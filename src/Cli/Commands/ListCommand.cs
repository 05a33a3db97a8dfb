using System.CommandLine;
using BidLab.Markets.Cases;
using BidLab.Markets.Files;
using BidLab.Training;
using BidLab.Training.Experiments;

namespace BidLab.Cli.Commands;

internal sealed class ListCommand : ICommand
{
    public Command Create(Terminal terminal)
    {
        var command = new Command("list", "Lists the markets, rules, algorithms, cases and experiments.");
        command.SetAction(_ => List(terminal.Out));
        return command;
    }

    private static int List(TextWriter writer)
    {
        var lab = new Lab();
        Section(writer, "Markets (market.type)", lab.Markets.Entries.Select(Describe));
        foreach (var rules in lab.Rules().GroupBy(rule => rule.Market, rule => Describe(rule.Entry)))
        {
            Section(writer, $"Rules of the {rules.Key} market (settlement.rule)", rules);
        }

        Section(writer, "Algorithms (agents.algorithm)", lab.Algorithms.Entries.Select(Describe));
        Section(writer, "Cases", BuiltInCases.All);
        Section(writer, "Experiments", BuiltInExperiments.Names.Select(name => (name, BuiltInExperiments.Title(name))));
        return ExitCode.Success;
    }

    private static (string, string) Describe(CatalogEntry entry) => (entry.Name, entry.Description);

    private static void Section(TextWriter writer, string heading, IEnumerable<(string Name, string Description)> items)
    {
        var listed = items.ToList();
        var width = listed.Select(item => item.Name.Length).DefaultIfEmpty().Max();
        writer.WriteLine(heading);
        foreach (var (name, description) in listed)
        {
            writer.WriteLine($"  {name.PadRight(width)}  {description}".TrimEnd());
        }

        writer.WriteLine();
    }
}
