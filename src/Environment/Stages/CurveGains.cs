using System.Numerics.Tensors;
using BidLab.Markets;

namespace BidLab.Environments.Stages;

/// <summary>
/// The gains in a mixed profile where each action is one number. Each player's whole profit curve is averaged over
/// draws of its rivals, and its gain is the curve's peak less its mean under the player's own strategy. Choosing and
/// scoring the peak on the same draws errs high, and scoring it on other draws errs low.
/// </summary>
internal sealed class CurveGains(Profile profile, Detail detail, long seed)
{
    private const int FirstDraws = 8;

    private readonly StageGame _stage = profile.Stage;
    private readonly double[][] _actions = profile.Likeliest();
    private readonly int _intervals = detail == Detail.Full ? 384 : 64;

    /// <summary>Draws until the two estimates are close, or the budget is spent.</summary>
    public Gain[] Measure(double budget)
    {
        var curves = _stage.Players.Select((_, player) => new Curve(this, player, [])).ToList();
        var cost = _stage.Workload.Payoff + curves.Sum(curve => _stage.Workload.Curve(curve.Positions.Length));
        var mostDraws = (int)Math.Clamp(budget / cost / 2, detail == Detail.Full ? 24 : 4, 1 << 17);
        if (detail == Detail.Full)
        {
            // A peak may stand at the edge of a cliff between two points, so a first look says where to add more.
            Add(curves, new EvenDraws(curves.Count, Rng.Derive(seed, 2)), half: 0, Math.Min(256, mostDraws / 8));
            curves = [.. curves.Select((curve, player) => new Curve(this, player, curve.AroundPeak()))];
        }

        EvenDraws[] halves = [new(curves.Count, Rng.Derive(seed, 0)), new(curves.Count, Rng.Derive(seed, 1))];
        var (draws, leastDraws) = (0, detail == Detail.Full ? Math.Max(FirstDraws, mostDraws / 16) : FirstDraws);
        while (draws < mostDraws && (draws == 0 || !AreClose(curves)))
        {
            var more = Math.Min(Math.Max(draws, leastDraws), mostDraws - draws);
            Add(curves, halves[0], half: 0, more);
            Add(curves, halves[1], half: 1, more);
            draws += more;
        }

        return [.. curves.Select(curve => curve.Gain())];
    }

    private static bool AreClose(List<Curve> curves)
    {
        var gains = curves.ConvertAll(curve => curve.Gain());
        var doubt = gains.Sum(gain => gain.High - gain.Low);
        return doubt <= (1e-4 * curves.Sum(curve => Math.Abs(curve.Profit))) + (0.02 * gains.Sum(gain => gain.High));
    }

    private void Add(List<Curve> curves, EvenDraws draws, int half, int count)
    {
        for (var draw = 0; draw < count; draw++)
        {
            draws.Next(profile.Strategies, _actions);
            foreach (var curve in curves)
            {
                curve.Add(half);
            }
        }
    }

    // The points that stand for a strategy, with their chances: its atoms, and a few inside each stretch.
    private IEnumerable<(double Position, double Chance)> OwnPoints(int player, ActionLine line)
    {
        var range = line.To[0] - line.From[0];
        double PositionOf(double[] action) => range > 0 ? (action[0] - line.From[0]) / range : 0;
        foreach (var choice in profile.Strategies[player].Choices)
        {
            var (from, to) = (PositionOf(choice.Action), PositionOf(choice.UpTo ?? choice.Action));
            var points = from == to ? 1 : 1 + (int)(_intervals * Math.Max(Math.Abs(to - from), choice.Probability / 2));
            for (var k = 0; k < points; k++)
            {
                yield return (double.Lerp(from, to, (k + 0.5) / points), choice.Probability / points);
            }
        }
    }

    private IEnumerable<double> Trials(int player, ActionLine line)
    {
        var intervals = line.IsWhole ? Math.Max(1, (int)(line.To[0] - line.From[0])) : _intervals;
        var cliffs = _stage.Cliffs(profile.Likeliest(), player, line).SelectMany(ActionSearch.Beside);
        return Enumerable.Range(0, intervals + 1).Select(i => (double)i / intervals).Concat(cliffs);
    }

    /// <summary>One player's profits at fixed positions, summed over each of two halves of the draws.</summary>
    private sealed class Curve
    {
        private readonly CurveGains _owner;
        private readonly int _player;
        private readonly ActionLine _line;
        private readonly double[] _chances;
        private readonly double[] _profits;
        private readonly double[][] _sums;
        private int _draws;

        public Curve(CurveGains owner, int player, IEnumerable<double> extra)
        {
            (_owner, _player, _line) = (owner, player, ActionLine.Across(owner._stage.Players[player].Actions));
            var own = owner.OwnPoints(player, _line).ToList();
            Positions = [.. own.Select(point => point.Position), .. owner.Trials(player, _line), .. extra];
            _chances = [.. own.Select(point => point.Chance), .. new double[Positions.Length - own.Count]];
            Array.Sort(Positions, _chances);
            _profits = new double[Positions.Length];
            _sums = [new double[Positions.Length], new double[Positions.Length]];
        }

        public double[] Positions { get; }

        public double Profit => (Own(0) + Own(1)) / _draws;

        public void Add(int half)
        {
            _owner._stage.ProfitsAlong(_owner._actions, _player, _line, Positions, _profits);
            TensorPrimitives.Add(_sums[half], _profits, _sums[half]);
            _draws++;
        }

        public IEnumerable<double> AroundPeak()
        {
            var (peak, reach) = (Positions[TensorPrimitives.IndexOfMax(_sums[0])], 1.0 / _owner._intervals);
            return Enumerable.Range(-24, 49).Select(i => Math.Clamp(peak + (reach * i / 24), 0, 1));
        }

        public Gain Gain()
        {
            TensorPrimitives.Add(_sums[0], _sums[1], _profits);
            var (peak, own) = (TensorPrimitives.IndexOfMax(_profits), Own(0) + Own(1));
            var (first, second) = (TensorPrimitives.IndexOfMax(_sums[0]), TensorPrimitives.IndexOfMax(_sums[1]));
            var high = (_profits[peak] - own) / _draws;
            var low = (_sums[1][first] + _sums[0][second] - own) / _draws;

            // The halves also show how far the height of one and the same point is still uncertain.
            var error = Math.Abs(_sums[0][peak] - Own(0) - (_sums[1][peak] - Own(1))) / _draws;
            return new Gain(high + (error / 2), Math.Min(low, high) - (error / 2), _line.At(Positions[peak]), true);
        }

        private double Own(int half) => TensorPrimitives.Dot<double>(_chances, _sums[half]);
    }
}
