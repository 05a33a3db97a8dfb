using System.Numerics.Tensors;
using BidLab.Markets;

namespace BidLab.Environments.Stages;

/// <summary>
/// One player's gain in a mixed profile whose whole curves cannot be had: its action has several numbers, or each
/// payoff is slow. It searches line by line against a fixed set of draws. Each of two sets scores its own best action,
/// which errs high, and the other's, which errs low.
/// </summary>
internal sealed class SearchedGain
{
    private const int OwnDraws = 8;

    private readonly StageGame _stage;
    private readonly int _player;
    private readonly Space _space;
    private readonly List<Play> _rivals;
    private readonly int _points;
    private double[] _best;
    private double _bestProfit;

    private SearchedGain(Profile profile, int player, int draws, int points, long seed)
    {
        (_stage, _player, _space, _points) = (profile.Stage, player, profile.Stage.Players[player].Actions, points);
        var own = profile.Strategies[player];
        _rivals = profile.Fixing(player).Plays(draws, seed);

        // Its own actions meet the same draws as the deviations do, so that luck in the draws cancels.
        var (uniform, count) = (new Rng(seed).NextDouble(), own.IsPure ? 1 : Math.Max(OwnDraws, draws / _rivals.Count));
        var action = new double[_space.Size];
        foreach (var play in _rivals)
        {
            uniform = EvenDraws.After(uniform, profile.Strategies.Count);
            for (var k = 0; k < count; k++)
            {
                own.Draw((k + uniform) / count, action);
                Profit += play.Weight / count * ProfitOf(action, play);
            }
        }

        _best = own.Likeliest();
        _bestProfit = ProfitOf(_best);
        Search();
    }

    private double Profit { get; }

    public static Gain Measure(Profile profile, int player, double budget, long seed)
    {
        var (work, size) = (profile.Stage.Workload, profile.Stage.Players[player].Actions.Size);
        var points = work.HasCheapPoints ? 128 : 12;
        var lines = size == 1 ? 2 : (2 * size) + 1;
        var cost = (lines * work.Curve(points + 4)) + ((OwnDraws + lines + 2) * work.Payoff);
        var draws = (int)Math.Clamp(budget / cost / 2, 2, work.HasCheapPoints ? 8192 : 384);
        var first = new SearchedGain(profile, player, draws, points, Rng.Derive(seed, 0));
        var second = new SearchedGain(profile, player, draws, points, Rng.Derive(seed, 1));
        var own = first.Profit + second.Profit;
        var (firstCrossed, secondCrossed) = (second.ProfitOf(first._best), first.ProfitOf(second._best));
        var high = Math.Max(first._bestProfit, secondCrossed) + Math.Max(second._bestProfit, firstCrossed);
        return new Gain((high - own) / 2, (firstCrossed + secondCrossed - own) / 2, first._best, IsComplete: false);
    }

    // All numbers together, each alone through its range, and then each alone around the best so far.
    private void Search()
    {
        int[] free = [.. Enumerable.Range(0, _space.Size).Where(i => _space.High[i] > _space.Low[i])];
        if (free.Length > 1)
        {
            Along(ActionLine.Across(_space), 0, 1);
        }

        foreach (var dimension in free)
        {
            Along(ActionLine.Through(_best, _space, dimension), 0, 1);
        }

        foreach (var i in free)
        {
            var position = (_best[i] - _space.Low[i]) / (_space.High[i] - _space.Low[i]);
            var reach = 1.0 / _points;
            Along(ActionLine.Through(_best, _space, i), Math.Max(0, position - reach), Math.Min(1, position + reach));
        }
    }

    private void Along(ActionLine line, double from, double to)
    {
        // Only the offers that stand in every draw leave a cliff in the mean.
        var cliffs = _stage.Cliffs(_rivals[0].Actions, _player, line)
            .Intersect(_stage.Cliffs(_rivals[^1].Actions, _player, line))
            .SelectMany(ActionSearch.Beside)
            .Where(position => position > from && position < to)
            .Take(4 * _points);
        double[] positions =
            [.. Enumerable.Range(0, _points + 1).Select(k => double.Lerp(from, to, (double)k / _points)), .. cliffs];
        Array.Sort(positions);
        var (profits, mean) = (new double[positions.Length], new double[positions.Length]);
        foreach (var play in _rivals)
        {
            _stage.ProfitsAlong(play.Actions, _player, line, positions, profits);
            TensorPrimitives.MultiplyAdd(profits, play.Weight, mean, mean);
        }

        var peak = TensorPrimitives.IndexOfMax(mean);
        if (mean[peak] > _bestProfit)
        {
            (_best, _bestProfit) = (line.At(positions[peak]), mean[peak]);
        }
    }

    private double ProfitOf(double[] action) => _rivals.Sum(play => play.Weight * ProfitOf(action, play));

    private double ProfitOf(double[] action, Play play)
    {
        double[][] trial = [.. play.Actions];
        trial[_player] = action;
        return _stage.Profits(trial)[_player];
    }
}
