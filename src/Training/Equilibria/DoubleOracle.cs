using BidLab.Agents.NashQ;
using BidLab.Environments;
using BidLab.Environments.Stages;

namespace BidLab.Training.Equilibria;

/// <summary>
/// Finds a mixed equilibrium: solves the game restricted to a few actions each, adds each player's best response in the
/// whole game, and repeats. The gap is always measured against those best responses, never within the restriction.
/// </summary>
internal sealed class DoubleOracle
{
    private const int MostRounds = 30;
    private const int MostActionsOfTwo = 160;
    private const int MostJointActions = 3000;
    private const double LeastProbability = 1e-4;

    private readonly StageGame _stage;
    private readonly List<double[]>[] _actions;

    // Two players who undercut each other mix over a whole interval, which single best responses fill far too slowly.
    private readonly bool _usesGrid;

    private DoubleOracle(Profile start)
    {
        _stage = start.Stage;
        _actions = [.. start.Actions.Select(action => new List<double[]> { action })];
        _usesGrid = _actions.Length == 2 && _stage.Players.All(player => player.Actions is BoxSpace { Size: 1 });
        for (var player = 0; _usesGrid && player < 2; player++)
        {
            var space = _stage.Players[player].Actions;
            _actions[player] = [.. Enumerable.Range(0, 33).Select(i => new[] { double.Lerp(space.Low[0], space.High[0], i / 32.0) })];
        }
    }

    /// <summary>The profile with the least gap that was met, which may be the start.</summary>
    public static Profile Run(Profile start, double wantedGap)
    {
        var oracle = new DoubleOracle(start);
        var (best, current) = (start, oracle._usesGrid ? null : start);
        for (var round = 0; round < MostRounds && best.Gap > wantedGap; round++)
        {
            if (current is not null && !oracle.Grow(current))
            {
                break;
            }

            current = Profile.Mixed(start.Stage, oracle.SolveRestricted(), Detail.Full);
            best = current.Gap < best.Gap ? current : best;
        }

        return best;
    }

    private Choice[][] SolveRestricted()
    {
        var game = new NormalFormGame([.. _actions.Select(actions => actions.Count)]);
        for (var joint = 0; joint < game.Size; joint++)
        {
            var profits = _stage.Profits([.. _actions.Select((actions, player) => actions[game.ActionIn(joint, player)])]);
            for (var player = 0; player < profits.Length; player++)
            {
                game.Payoffs[player][joint] = profits[player];
            }
        }

        // A grid's own coarseness leaves a gap, so solving it to the last digit would gain nothing.
        var chances = MixedEquilibrium.Find(game, out _, goodEnough: _usesGrid ? 1e-4 : 1e-9);
        return [.. chances.Select((strategy, player) => Support(_actions[player], strategy))];
    }

    private static Choice[] Support(List<double[]> actions, double[] chances)
    {
        var total = chances.Where(chance => chance >= LeastProbability).Sum();
        return
        [
            .. actions.Zip(chances, (action, chance) => new Choice(action, chance / total))
                .Where(choice => choice.Probability * total >= LeastProbability)
                .OrderBy(choice => choice.Action[0]),
        ];
    }

    // Returns false if there is nothing to add, or no room for it.
    private bool Grow(Profile current)
    {
        var isNew = false;
        var grids = _usesGrid ? Array.ConvertAll([0, 1], player => FinerGrid(current, player)) : null;
        for (var player = 0; player < _actions.Length; player++)
        {
            var response = current.Responses[player].Action;
            var isUndercut = _usesGrid && _actions[1 - player].Exists(rival => Distance(rival, response, player) < 1e-6);
            List<double[]> added = [.. grids?[player] ?? [], .. isUndercut || current.Gains[player] <= 0 ? [] : new[] { response }];
            added.RemoveAll(action => _actions[player].Exists(known => Distance(known, action, player) < 1e-9));
            isNew |= added.Count > 0;
            _actions[player].AddRange(added);
        }

        return isNew && (_usesGrid ? _actions.All(actions => actions.Count <= MostActionsOfTwo) : Prune(current));
    }

    // The points halfway between neighbours, over the stretch in which the player mixes.
    private List<double[]> FinerGrid(Profile current, int player)
    {
        var strategy = current.Strategies[player];
        var points = _actions[player].Select(action => action[0]).Order().ToList();
        var first = Math.Max(0, points.IndexOf(strategy[0].Action[0]) - 1);
        var last = Math.Min(points.Count - 1, points.IndexOf(strategy[^1].Action[0]) + 1);
        var halfway = Enumerable.Range(first, last - first).Select(i => new[] { (points[i] + points[i + 1]) / 2 });
        return strategy.Length > 6 ? [.. halfway] : [];
    }

    // Drops the oldest actions that are out of use, from whoever has the most, until the restricted game is small.
    private bool Prune(Profile current)
    {
        int Unused(int player) => _actions[player].FindIndex(
            0, _actions[player].Count - 1, action => current.Strategies[player].All(choice => choice.Action != action));

        while (_actions.Aggregate(1.0, (size, actions) => size * actions.Count) > MostJointActions)
        {
            var players = Enumerable.Range(0, _actions.Length).Where(player => Unused(player) >= 0).ToList();
            if (players.Count == 0)
            {
                return false;
            }

            var fullest = players.MaxBy(player => _actions[player].Count);
            _actions[fullest].RemoveAt(Unused(fullest));
        }

        return true;
    }

    private double Distance(double[] first, double[] second, int player)
    {
        var space = _stage.Players[player].Actions;
        return first.Select((value, i) => Math.Abs(value - second[i]) / Math.Max(space.High[i] - space.Low[i], 1e-12)).Max();
    }
}
