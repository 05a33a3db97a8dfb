using BidLab.Environments.Results;

namespace BidLab.Environments.Stages;

/// <summary>
/// Makes each player in turn play its one-shot best response once, then lets every policy run on. High prices that
/// rivals defend by making the deviation lose are tacit collusion; high prices that they leave undefended are a
/// failure to learn.
/// </summary>
internal sealed class ForcedDeviation(RepeatedGame game, Playthrough playthrough, Policy policy, double discount)
{
    private const int StepsBefore = 2;
    private const int StepsShown = 15;
    private const int MostDeviators = 12;

    // Gains and responses smaller than this share of a profit or of an action's range are treated as none.
    private const double Noticeable = 1e-3;

    private static readonly Metric PunishedShare =
        new("punished_share", "Tempting deviations that are punished", Metric.Share);

    private readonly ResultTable _paths =
        new("deviation", "deviator", "step", "player", "action", "profit", "baseline_action", "baseline_profit");

    private readonly ResultTable _summary =
        new("deviation-summary", "deviator", "one_shot_gain", "discounted_gain", "rival_response", "verdict");

    private int _tempted;
    private int _punished;

    // Long enough for the discount factor to make the rest negligible.
    private int Steps =>
        StepsBefore + (int)Math.Clamp(Math.Log(1e-3) / Math.Log(Math.Min(discount, 0.999)), StepsShown + 1, 700);

    public static Evaluation AddTo(
        Evaluation evaluation, RepeatedGame game, Playthrough playthrough, Policy policy, double discount)
    {
        var test = new ForcedDeviation(game, playthrough, policy, discount);
        var baseline = test.Follow(deviator: -1);
        for (var deviator = 0; deviator < Math.Min(game.Players.Count, MostDeviators); deviator++)
        {
            test.Compare(deviator, test.Follow(deviator), baseline);
        }

        return evaluation with
        {
            Metrics =
            [
                .. evaluation.Metrics,
                PunishedShare.Of(test._tempted == 0 ? null : (double)test._punished / test._tempted),
            ],
            Tables = [.. evaluation.Tables, test._paths, test._summary],
        };
    }

    private List<(double[][] Actions, double[] Profits)> Follow(int deviator)
    {
        var path = new List<(double[][], double[])>();
        var seen = game.WarmUp(playthrough, policy);
        for (var step = 0; step < Steps; step++)
        {
            var actions = game.NewActions();
            policy(seen, actions);
            if (step == StepsBefore && deviator >= 0)
            {
                var stage = playthrough.Stages[step % playthrough.Stages.Count];
                actions[deviator] = BestResponse.Find(stage, actions, deviator, Detail.Full).Action;
            }

            seen = playthrough.Advance(actions);
            path.Add((actions, [.. seen.Rewards]));
        }

        return path;
    }

    private void Compare(
        int deviator,
        List<(double[][] Actions, double[] Profits)> path,
        List<(double[][] Actions, double[] Profits)> baseline)
    {
        var players = game.Players;
        double Shown(double[][] actions, int player) => game.Describe(player, actions[player]).Average();
        for (var step = 0; step <= StepsBefore + StepsShown; step++)
        {
            for (var player = 0; player < Math.Min(players.Count, MostDeviators); player++)
            {
                _paths.Add(
                    players[deviator].Name, step - StepsBefore, players[player].Name,
                    Shown(path[step].Actions, player), path[step].Profits[player],
                    Shown(baseline[step].Actions, player), baseline[step].Profits[player]);
            }
        }

        var gains = path.Zip(baseline, (forced, free) => forced.Profits[deviator] - free.Profits[deviator])
            .Skip(StepsBefore)
            .ToList();
        var discounted = gains.Select((gain, delay) => gain * Math.Pow(discount, delay)).Sum();
        var response = Enumerable.Range(0, players.Count).Where(rival => rival != deviator).Average(rival =>
            (path[StepsBefore + 1].Actions[rival][0] - baseline[StepsBefore + 1].Actions[rival][0])
            / Math.Max(players[rival].Actions.High[0] - players[rival].Actions.Low[0], 1e-12));
        var isTempted = gains[0] > Noticeable * Math.Abs(baseline[StepsBefore].Profits[deviator]);
        var isPunished = isTempted && discounted < 0 && Math.Abs(response) > Noticeable;
        (_tempted, _punished) = (_tempted + (isTempted ? 1 : 0), _punished + (isPunished ? 1 : 0));
        var verdict = Verdict(isTempted, isPunished, discounted);
        _summary.Add(players[deviator].Name, gains[0], discounted, response, verdict);
    }

    private static string Verdict(bool isTempted, bool isPunished, double discountedGain) =>
        !isTempted ? "nothing to gain: already a best response"
        : isPunished ? "punished: the deviation loses"
        : discountedGain < 0 ? "loses, but not because rivals respond"
        : "pays: a failure to learn, not collusion";
}
