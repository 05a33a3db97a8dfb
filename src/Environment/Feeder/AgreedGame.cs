using BidLab.Environments.Results;
using BidLab.Markets.Feeder;
using BidLab.Markets.Ledgers;

namespace BidLab.Environments.Feeder;

/// <summary>
/// Nash bargaining with transfers. Party i receives <c>d_i + w_i (V - sum of d)</c>, where d is its profit in the
/// equilibrium of time-of-use, and V the greatest joint profit under the rules of bargaining. The agreement binds, so
/// nobody has anything to choose, and an episode is one step that pays those profits.
/// </summary>
internal sealed class AgreedGame : Game
{
    private readonly FeederDays _days;
    private readonly double _roundsHour;
    private readonly double[] _weights;
    private readonly Player[] _players;
    private readonly StepResult _result;

    public AgreedGame(FeederDays days, double[] weights, double roundsHour)
    {
        (_days, _weights, _roundsHour) = (days, weights, roundsHour);
        var only = new BoxSpace(1, 1, 1);
        _players =
        [
            .. days.All.Feeder.Parties.Select(party => new Player(party.Name, new BoxSpace(1, 0, 1), only)
            {
                ActionLabels = ["Keeps to the agreement"],
                ActionAtMarkup = _ => [1],
            }),
        ];
        _result = new StepResult(_players) { Terminated = true, Hindsight = new Indifference(this) };
    }

    public override IReadOnlyList<Player> Players => _players;

    public override int StepsPerEpisode => 1;

    public override int MaxDefaultEpisodes => 1;

    /// <summary>No party gains by leaving, since it would then earn its fallback.</summary>
    public Evaluation Agreement => field ??= Conclude();

    public override StepResult Reset(long seed)
    {
        Array.Clear(_result.Rewards);
        _result.Terminated = false;
        return _result;
    }

    public override StepResult Step(double[][] actions)
    {
        StepChecks.Running(_result);
        StepChecks.InSpaces(_players, actions);
        Agreement.Players.Select(player => player.Profit).ToArray().CopyTo(_result.Rewards, 0);
        _result.Terminated = true;
        return _result;
    }

    public override Evaluation Evaluate(Policy policy, long seed, Detail detail)
    {
        _result.Terminated = true;
        return detail == Detail.Full ? Agreement : Agreement with { Tables = [] };
    }

    /// <summary>The ledger of the first stretch that is judged, transfers included.</summary>
    public Ledger Settle()
    {
        var (clearing, plan, _, profits) = Bargain(_days.Judged[0].Clearing);
        return new FeederMetrics(clearing, plan, profits).Ledger;
    }

    private Evaluation Conclude()
    {
        var outcomes = new List<Evaluation>();
        foreach (var (clearing, plan, fallbacks, profits) in _days.Judged.Select(span => Bargain(span.Clearing)))
        {
            var table = new ResultTable("feeder-agreement", "party", "weight", "fallback", "transfer", "profit");
            foreach (var (i, player) in _players.Index())
            {
                table.Add(player.Name, _weights[i], fallbacks[i], profits[i] - plan.Profit(clearing, i), profits[i]);
            }

            var outcome = new FeederJudge(clearing, _roundsHour).Outcome(plan, Detail.Full, profits);
            outcomes.Add(outcome with { Tables = [.. outcome.Tables, table] });
        }

        var mean = FeederJudge.Conclude(_days, outcomes);
        return mean with { Players = [.. mean.Players.Select(player => player with { MeanAction = [1] })] };
    }

    private (FeederPeriod Clearing, FeederPlan Plan, double[] Fallbacks, double[] Profits) Bargain(
        FeederPeriod together)
    {
        var apart = new FeederPeriod(together.Feeder, together.Terms.Fallback);
        var highest = PlanSearch.Start(together.Feeder, _ => 1);
        var fallback = PlanSearch.Equilibrium(apart, highest);
        double[] fallbacks = [.. _weights.Select((_, party) => fallback.Profit(apart, party))];
        var best = new[] { highest, fallback }.Select(start => PlanSearch.JointBest(together, start))
            .MaxBy(plan => plan.Profit(together, null))!;

        // Ranges below the tariff can leave nothing to share, and then there is no agreement.
        return best.Profit(together, null) - fallbacks.Sum() is >= 0 and var surplus
            ? (together, best, fallbacks, [.. fallbacks.Zip(_weights, (own, weight) => own + (weight * surplus))])
            : (apart, fallback, fallbacks, fallbacks);
    }

    private sealed class Indifference(AgreedGame game) : IHindsight
    {
        public void Rewards(
            int player, ActionLine line, ReadOnlySpan<double> positions, Span<double> rewards, Span<int> nextStates) =>
            rewards.Fill(game._result.Rewards[player]);
    }
}
