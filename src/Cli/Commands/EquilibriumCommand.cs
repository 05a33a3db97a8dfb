using System.CommandLine;
using BidLab.Environments.Results;
using BidLab.Markets.Files;
using BidLab.Reports.Cautions;
using BidLab.Reports.Content;
using BidLab.Reports.Page;
using BidLab.Training.Equilibria;
using BidLab.Training.Experiments;
using BidLab.Training.Results;

namespace BidLab.Cli.Commands;

internal sealed class EquilibriumCommand : ICommand
{
    public Command Create(Terminal terminal)
    {
        var json = Options.Json();
        var starts = Options.Count(
            "--starts", "The starting points for each period. By default 12 for the first, then 2.");
        var command = new Command("equilibrium", "Computes equilibria directly, without learning.") { starts, json };
        var experiment = new ExperimentArguments(command);
        command.SetAction(parsed =>
        {
            var variants = experiment.Load(parsed, terminal).Variants;
            var found = variants.SelectMany(variant => Solve(variant, parsed.GetValue(starts), terminal)).ToList();
            terminal.Out.WriteLine(
                parsed.GetValue(json) ? Summary.Text(found.Select(one => one.ToJson())).TrimEnd() : Text(found));
            terminal.Warn(Caution.All(variants, found));
            foreach (var missed in found.Where(one => !one.IsEquilibrium))
            {
                terminal.Error.WriteLine(
                    $"error: no equilibrium of '{missed.Variant}' was found. The point shown is only the nearest, "
                    + "with a gap above training.gap_tolerance. Try more --starts, or fewer players.");
            }

            return found.TrueForAll(one => one.IsEquilibrium) ? ExitCode.Success : ExitCode.Failure;
        });
        return command;
    }

    private static IReadOnlyList<VariantEquilibrium> Solve(Variant variant, int? starts, Terminal terminal)
    {
        void Show(int done, int all) =>
            terminal.Error.Write(done < all ? $"\r{variant.Name}: period {done} of {all}" : "\r\e[K");

        return VariantEquilibria.Solve(variant, starts, terminal.IsInteractive ? Show : null);
    }

    private static string Text(List<VariantEquilibrium> found)
    {
        Metric[] metrics = [Metric.MeanPrice, Metric.Welfare, Collusion.CriticalDiscount];
        var outcomes = new TextTable(
            "", "", ["Variant", "Equilibrium", .. metrics.Select(Column.Of), Column.Of(Metric.NashGap)]);
        var profit = new Column("Profit", Metric.Money, 2);
        var gain = new Column("Gain", Metric.Money, 4);
        var players = new TextTable("", "", "Variant", "Equilibrium", "Player", profit, gain, "Action");
        foreach (var one in found)
        {
            var evaluation = one.Found.Evaluation;
            var kind = one.IsEquilibrium ? $"{one.Number + 1} ({SettingKey.Word(one.Found.Kind)})" : "none found";
            var values = metrics.Select(metric =>
                evaluation.Metrics.FirstOrDefault(value => value.Metric == metric)?.Value);
            object? gap = evaluation is { GapIsLowerBound: true, NashGap: { } bound }
                ? new LowerBound(new(bound, double.NaN, 1))
                : evaluation.NashGap;
            outcomes.Add([one.Variant, kind, .. values, gap]);
            foreach (var (player, support) in evaluation.Players.Zip(one.Supports))
            {
                var strategy = Strategy(player, support);
                players.Add(one.Variant, kind, player.Name, player.Profit, player.BestResponseGain, strategy);
            }
        }

        return $"{TableText.Plain(outcomes)}\n\n{TableText.Plain(players)}";
    }

    private static string Strategy(PlayerResult player, SupportPoint[] support)
    {
        static string Show(IEnumerable<double> action) => string.Join(" ", action.Select(value => $"{value:0.####}"));

        var stages = support[^1].Stage;
        static string WithOdds(SupportPoint point) => $"{Show(point.Action)} ({point.Probability:0.0%})";
        return stages > 1 ? $"{Show(player.MeanAction)} on average{(support.Length > stages ? ", mixing" : "")}"
            : support.Length == 1 ? Show(support[0].Action)
            : support.Length <= 4 ? string.Join(", ", support.Select(WithOdds))
            : $"mixes over {support.Length} from {Show(support[0].Action)} to {Show(support[^1].Action)}";
    }
}
