using System.Numerics.Tensors;
using BidLab.Agents.RegretMatching;
using BidLab.Environments;
using BidLab.Environments.Stages;
using BidLab.Markets;

namespace BidLab.Training.Equilibria;

/// <summary>
/// Looks for a mixed equilibrium of any number of players by regret matching on a stage's own payoffs. Nothing
/// guarantees that it finds one, so the gap is the judge.
/// </summary>
internal sealed class SelfPlay
{
    private const int MostRounds = 300_000;
    private const int MostPlayersWithStrata = 3;

    private readonly IReadOnlyList<Player> _players;
    private readonly Rng _rng;
    private readonly int _cells;
    private Bidder[] _bidders;

    /// <summary>Starts with all actions equally likely or, if some are given, near those.</summary>
    public SelfPlay(StageGame stage, double[][]? near, long seed)
    {
        (_players, _rng, _cells) = (stage.Players, new Rng(seed), Bidder.CellsFor(stage.Workload));
        _bidders = [.. _players.Select(player => new Bidder(player.Actions, _cells, stage.Workload))];
        var scale = near is null ? 0 : stage.Profits(near).Average(Math.Abs);
        foreach (var (bidder, action) in _bidders.Zip(near ?? []))
        {
            bidder.Lean(action, scale);
        }
    }

    /// <summary>Whether a budget gives each of some stages at least so many rounds.</summary>
    public static bool Affords(IReadOnlyList<StageGame> stages, double budget, int rounds)
    {
        var work = stages[0].Workload;
        return budget / stages.Count >= rounds * Bidder.RoundCost(stages[0].Players, work, Bidder.CellsFor(work));
    }

    /// <summary>Plays stages from the poorest to the richest, so that each starts from the one most like it.</summary>
    public IEnumerable<Candidate> PlayAll(IReadOnlyList<StageGame> stages, double budget)
    {
        double[][] highest = [.. _players.Select(player => player.Actions.High.ToArray())];
        var (share, measuring) = (budget / stages.Count, stages.Count == 1 ? 0.2 : 0.3);
        foreach (var (k, stage) in stages.OrderBy(stage => stage.Profits(highest).Sum()).Index())
        {
            yield return Candidate.Of(Play(stage, (1 - measuring) * share), Detail.Full, measuring * share, seed: k);
        }
    }

    private static ValuesAlong MeanOver(StageGame stage, double[][][] plays, int seat)
    {
        double[] once = [];
        return (line, positions, values) =>
        {
            stage.ProfitsAlong(plays[0], seat, line, positions, values);
            once = once.Length == values.Length ? once : new double[values.Length];
            for (var k = 1; k < plays.Length; k++)
            {
                stage.ProfitsAlong(plays[k], seat, line, positions, once);
                TensorPrimitives.Add(values, once, values);
            }

            if (plays.Length > 1)
            {
                TensorPrimitives.Divide(values, plays.Length, values);
            }
        };
    }

    // Goes on from the stage played before, for as long as the budget allows.
    private Profile Play(StageGame stage, double budget)
    {
        // Among few players, a few draws spread evenly leave almost no noise, and so a far more exact policy.
        var draws = _players.Count <= MostPlayersWithStrata && stage.Workload.HasCheapPoints ? 16 : 1;
        var cost = Bidder.RoundCost(_players, stage.Workload, _cells)
            + ((draws - 1) * _players.Count * (stage.Workload.Payoff + stage.Workload.Curve(_cells)));
        var rounds = (int)Math.Clamp(budget / cost, 30, MostRounds);
        int[] strata = [.. Enumerable.Range(0, draws)];
        var plays = Array.ConvertAll(strata, _ => _players.Select(player => new double[player.Actions.Size]).ToArray());
        ValuesAlong[] hindsight = [.. _players.Select((_, seat) => MeanOver(stage, plays, seat))];
        _bidders = Array.ConvertAll(_bidders, bidder => new Bidder(bidder, keptShare: 0));
        for (var round = 1; round <= rounds; round++)
        {
            for (var seat = 0; seat < _bidders.Length; seat++)
            {
                _rng.Shuffle(strata);
                for (var k = 0; k < draws; k++)
                {
                    _bidders[seat].Act(plays[k][seat], (strata[k] + _rng.NextDouble()) / draws, _rng);
                }
            }

            var weight = Bidder.WeightAt((double)round / rounds);
            for (var seat = 0; seat < _bidders.Length; seat++)
            {
                _bidders[seat].Learn(hindsight[seat], weight, _rng);
            }
        }

        return new Profile(stage, Array.ConvertAll(_bidders, bidder => bidder.Frozen), stage.Weight);
    }
}
