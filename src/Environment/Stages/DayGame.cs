using BidLab.Environments.Results;
using BidLab.Markets;

namespace BidLab.Environments.Stages;

/// <summary>The randomness of one horizon.</summary>
/// <param name="Seed">The seed of all its random numbers, such as forecast errors.</param>
/// <param name="EvaluationIndex">
/// Its number within an evaluation, by which to pick a held-out day; null in training.
/// </param>
internal readonly record struct Draw(long Seed, int? EvaluationIndex = null);

/// <summary>
/// A market whose periods clear together, played as one step per episode: each player makes one choice for the whole
/// horizon and sees nothing beforehand. Best responses are searched for, so its Nash gap is a lower bound.
/// </summary>
internal abstract class DayGame : StagedGame
{
    private StepResult? _result;
    private Draw _draw;

    /// <summary>The observation space of a player that sees nothing.</summary>
    public static Space Blind { get; } = new BoxSpace(1, 0, 1);

    public override int StepsPerEpisode => 1;

    /// <summary>How many draws of the market's randomness an evaluation averages over.</summary>
    protected virtual int EvaluationDraws => 1;

    /// <summary>
    /// How many trial actions a full search for one best response may use. A quick one uses an eighth.
    /// </summary>
    protected virtual int SearchBudget => 60;

    public override StepResult Reset(long seed)
    {
        Forget();
        _draw = new Draw(seed);
        _result ??= new StepResult(Players);
        Array.Clear(_result.Rewards);
        _result.Terminated = false;
        return _result;
    }

    public override StepResult Step(double[][] actions)
    {
        var result = StepChecks.Running(_result);
        StepChecks.InSpaces(Players, actions);
        Settle(actions, _draw, result.Rewards);
        result.Terminated = true;
        return result;
    }

    public override IReadOnlyList<StageGame> Stages(long seed)
    {
        Forget();
        return [new Day(this, [.. Enumerable.Range(0, EvaluationDraws).Select(i => new Draw(Rng.Derive(seed, i), i))])];
    }

    protected internal override IReadOnlyList<Play> Rollout(Policy policy, IReadOnlyList<StageGame> stages, long seed)
    {
        var actions = NewActions();
        policy(Reset(seed), actions);
        return [new Play(stages[0], actions, 1)];
    }

    // Several plays are a mixed strategy: metrics are averaged over it, and the tables show its likeliest play.
    protected internal override Measurement Measure(IReadOnlyList<Play> plays, Detail detail)
    {
        var likeliest = plays.MaxBy(play => play.Weight)!;
        Detail DetailOf(Play play) => ReferenceEquals(play, likeliest) ? detail : Detail.Quick;
        var measured = plays.Select(play => Measure(play.Actions, ((Day)play.Stage).Draws, DetailOf(play))).ToList();
        var shown = measured[plays.ToList().IndexOf(likeliest)];
        double? Mean(Metric metric) => measured
            .Select((one, i) => plays[i].Weight * one.Metrics.FirstOrDefault(value => value.Metric == metric)?.Value)
            .Aggregate((sum, next) => sum + next);
        return plays.Count == 1
            ? shown
            : shown with { Metrics = [.. shown.Metrics.Select(value => value.Metric.Of(Mean(value.Metric)))] };
    }

    /// <summary>Clears and settles one horizon, and writes each player's profit.</summary>
    protected abstract void Settle(double[][] actions, Draw draw, Span<double> profits);

    /// <summary>The metrics of some actions averaged over the draws and, in full detail, the tables.</summary>
    protected abstract Measurement Measure(double[][] actions, IReadOnlyList<Draw> draws, Detail detail);

    /// <summary>Drops the solvers' warm starts, so that what follows depends on nothing before it.</summary>
    protected virtual void Forget()
    {
    }

    protected override void Dispose(bool disposing)
    {
        Forget();
        base.Dispose(disposing);
    }

    private sealed class Day(DayGame game, Draw[] draws) : StageGame
    {
        public Draw[] Draws => draws;

        public override IReadOnlyList<Player> Players => game.Players;

        public override int SearchBudget => game.SearchBudget;

        public override long Payoffs(double[][] actions, Span<double> profits)
        {
            var once = new double[profits.Length];
            profits.Clear();
            foreach (var draw in draws)
            {
                game.Settle(actions, draw, once);
                for (var player = 0; player < once.Length; player++)
                {
                    profits[player] += once[player] / draws.Length;
                }
            }

            return 0;
        }
    }
}
