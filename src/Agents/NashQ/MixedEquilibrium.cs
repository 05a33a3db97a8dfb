using BidLab.Markets;
using MathNet.Numerics.LinearAlgebra;

namespace BidLab.Agents.NashQ;

/// <summary>
/// Searches for a mixed equilibrium of any number of players. With x an action's probability, u its payoff and v its
/// player's value, an equilibrium has x * (v - u) = 0 with neither factor negative. Newton's method follows the
/// smoothed conditions x * (v - u) = mu as mu falls to nothing. That path can turn back, so there are several starts.
/// </summary>
internal sealed class MixedEquilibrium
{
    private const int MostStarts = 40;
    private const int NewtonSteps = 6;

    private readonly NormalFormGame _game;
    private readonly int _players;

    // The unknowns are all probabilities, player by player, and then each player's value.
    private readonly int[] _first;
    private readonly int _probabilities;

    private MixedEquilibrium(NormalFormGame game)
    {
        _game = new NormalFormGame(game.Actions);
        _players = game.Actions.Length;
        _first = [.. Enumerable.Range(0, _players).Select(player => game.Actions.Take(player).Sum())];
        _probabilities = game.Actions.Sum();
        foreach (var (payoffs, scaled) in game.Payoffs.Zip(_game.Payoffs))
        {
            var (least, range) = (payoffs.Min(), payoffs.Max() - payoffs.Min());
            payoffs.Select(payoff => range > 0 ? (payoff - least) / range : 0).ToArray().CopyTo(scaled, 0);
        }
    }

    /// <summary>
    /// The strategies with the least <see cref="NormalFormGame.Error"/> that were found. They depend on the game alone.
    /// </summary>
    public static double[][] Find(NormalFormGame game, out int starts, double goodEnough = 1e-9)
    {
        var search = new MixedEquilibrium(game);
        var rng = new Rng(0);
        var lastMu = 1e-4 * goodEnough;
        var best = search.Follow(1, lastMu, _ => 1);
        var leastError = search._game.Error(best);
        for (starts = 1; starts < MostStarts && leastError > goodEnough; starts++)
        {
            var found = search.Follow(starts % 2 == 0 ? 1e-3 : 1e-5, lastMu, _ => -Math.Log(1 - rng.NextDouble()));
            if (search._game.Error(found) is var error && error < leastError)
            {
                (best, leastError) = (found, error);
            }
        }

        return best;
    }

    private static double[] Normalised(double[] weights)
    {
        var sum = weights.Sum();
        return [.. weights.Select(weight => sum > 0 ? weight / sum : 1.0 / weights.Length)];
    }

    private double[][] Follow(double firstMu, double lastMu, Func<int, double> weight)
    {
        double[][] start =
            [.. _game.Actions.Select(count => Normalised([.. Enumerable.Range(0, count).Select(weight)]))];
        var values = Enumerable.Range(0, _players).Select(player => _game.ActionValues(player, start).Max());
        var point = Vector<double>.Build.DenseOfEnumerable(start.SelectMany(strategy => strategy).Concat(values));
        for (var mu = firstMu; mu > lastMu; mu *= mu > 1e-8 ? 0.3 : 0.01)
        {
            for (var step = 0; step < NewtonSteps && Improve(point, mu) is { } better; step++)
            {
                point = better;
            }
        }

        return [.. Strategies(point).Select(strategy => Normalised([.. strategy.Select(x => Math.Max(0, x))]))];
    }

    // A Newton step, shortened until it helps. Null if the point is on the path already, or no step helps.
    private Vector<double>? Improve(Vector<double> point, double mu)
    {
        var residuals = Residuals(point, mu);
        var size = residuals.L2Norm();
        if (size < 0.1 * mu)
        {
            return null;
        }

        var direction = Jacobian(point, mu).LU().Solve(residuals);
        for (var length = 1.0; length > 1e-3; length /= 3)
        {
            var next = point - (length * direction);
            if (Residuals(next, mu).L2Norm() < size)
            {
                return next;
            }
        }

        return null;
    }

    private double[][] Strategies(Vector<double> point) =>
        [.. _first.Zip(_game.Actions, (first, count) => point.SubVector(first, count).ToArray())];

    // With s = v - u, x + s - sqrt(x^2 + s^2 + 2 mu) is zero just where x s = mu and both are positive.
    private Vector<double> Residuals(Vector<double> point, double mu)
    {
        var strategies = Strategies(point);
        var residuals = Vector<double>.Build.Dense(point.Count);
        for (var player = 0; player < _players; player++)
        {
            foreach (var (action, payoff) in _game.ActionValues(player, strategies).Index())
            {
                var (x, s) = (strategies[player][action], point[_probabilities + player] - payoff);
                residuals[_first[player] + action] = x + s - Math.Sqrt((x * x) + (s * s) + (2 * mu));
            }

            residuals[_probabilities + player] = strategies[player].Sum() - 1;
        }

        return residuals;
    }

    private Matrix<double> Jacobian(Vector<double> point, double mu)
    {
        var strategies = Strategies(point);
        var jacobian = new double[point.Count, point.Count];
        for (var player = 0; player < _players; player++)
        {
            var value = _probabilities + player;
            foreach (var (action, payoff) in _game.ActionValues(player, strategies).Index())
            {
                var (row, x, s) = (_first[player] + action, strategies[player][action], point[value] - payoff);
                var root = Math.Sqrt((x * x) + (s * s) + (2 * mu));
                jacobian[row, row] = 1 - (x / root);
                jacobian[row, value] = 1 - (s / root);
                jacobian[value, row] = 1;
            }

            AddRivals(jacobian, player, strategies);
        }

        return Matrix<double>.Build.DenseOfArray(jacobian);
    }

    // A rival's probability acts on a row through u, and so through s, whose derivative is in the column of v.
    private void AddRivals(double[,] jacobian, int player, double[][] strategies)
    {
        foreach (var rival in Enumerable.Range(0, _players).Where(rival => rival != player))
        {
            for (var joint = 0; joint < _game.Size; joint++)
            {
                var row = _first[player] + _game.ActionIn(joint, player);
                var payoff = _game.Chance(joint, strategies, player, rival) * _game.Payoffs[player][joint];
                jacobian[row, _first[rival] + _game.ActionIn(joint, rival)] -=
                    jacobian[row, _probabilities + player] * payoff;
            }
        }
    }
}
