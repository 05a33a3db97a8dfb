using System.Numerics.Tensors;
using BidLab.Agents.NashQ;
using BidLab.Markets;

namespace BidLab.Training.Equilibria;

/// <summary>An exact equilibrium of a game of two players, by complementary pivoting. It copes with hundreds of actions.</summary>
internal static class LemkeHowson
{
    /// <summary>Each player's probabilities, or null if rounding kept every path from ending.</summary>
    public static double[][]? Find(NormalFormGame game)
    {
        var labels = game.Actions.Sum();
        foreach (var dropped in new[] { game.Actions[0] - 1, labels - 1, 0, game.Actions[0] / 2 })
        {
            Polytope[] polytopes = [new(game, 0), new(game, 1)];
            var (entering, side) = (dropped, dropped < game.Actions[0] ? 0 : 1);
            for (var pivot = 0; pivot < 50 * labels && entering >= 0; pivot++, side = 1 - side)
            {
                entering = polytopes[side].Pivot(entering);
                if (entering == dropped)
                {
                    return Array.ConvertAll(polytopes, polytope => polytope.Strategy());
                }
            }
        }

        return null;
    }

    /// <summary>
    /// A player's weights x >= 0 under which no action of its rival earns over 1. Columns are labels: the first player's
    /// actions and then the second's, of which the player's own are its weights and the others are slacks.
    /// </summary>
    private sealed class Polytope
    {
        private readonly double[][] _rows;
        private readonly int[] _basic;
        private readonly int _firstOwn;
        private readonly int _own;

        public Polytope(NormalFormGame game, int player)
        {
            var rival = 1 - player;
            (_own, _firstOwn) = (game.Actions[player], player * game.Actions[0]);
            _basic = [.. Enumerable.Range(rival * game.Actions[0], game.Actions[rival])];
            _rows = Array.ConvertAll(_basic, _ => new double[game.Actions.Sum() + 1]);
            var payoffs = game.Payoffs[rival];
            var (least, range) = (payoffs.Min(), Math.Max(payoffs.Max() - payoffs.Min(), 1e-12));
            for (var joint = 0; joint < game.Size; joint++)
            {
                _rows[game.ActionIn(joint, rival)][_firstOwn + game.ActionIn(joint, player)] = 1 + ((payoffs[joint] - least) / range);
            }

            // Tied payoffs would leave the path a choice. Slightly unequal bounds take it away.
            var rng = new Rng(player);
            for (var row = 0; row < _rows.Length; row++)
            {
                (_rows[row][_basic[row]], _rows[row][^1]) = (1, 1 + (1e-8 * rng.NextDouble()));
            }
        }

        /// <summary>Brings a label into the basis, and returns the one that leaves; -1 if none does.</summary>
        public int Pivot(int entering)
        {
            var candidates = Enumerable.Range(0, _rows.Length).Where(row => _rows[row][entering] > 1e-11).ToList();
            if (candidates.Count == 0)
            {
                return -1;
            }

            var pivot = candidates.MinBy(row => _rows[row][^1] / _rows[row][entering]);
            TensorPrimitives.Divide(_rows[pivot], _rows[pivot][entering], _rows[pivot]);
            foreach (var row in _rows.Where(row => row != _rows[pivot]))
            {
                TensorPrimitives.MultiplyAdd(_rows[pivot], -row[entering], row, row);
            }

            (var leaving, _basic[pivot]) = (_basic[pivot], entering);
            return leaving;
        }

        public double[] Strategy()
        {
            var weights = Enumerable.Range(_firstOwn, _own)
                .Select(label => Array.IndexOf(_basic, label) is >= 0 and var row ? Math.Max(0, _rows[row][^1]) : 0)
                .ToArray();
            TensorPrimitives.Divide(weights, weights.Sum(), weights);
            return weights;
        }
    }
}
