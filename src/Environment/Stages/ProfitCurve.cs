namespace BidLab.Environments.Stages;

/// <summary>
/// Fills in one player's profits along a line from a stage's payoffs. Where the stage tells regimes apart, it bisects
/// to their boundaries and interpolates inside them, so many points cost little more than a few.
/// </summary>
internal readonly ref struct ProfitCurve
{
    // The error allowed to an interpolated profit, as a share of the profits around it.
    private const double Tolerance = 2e-6;

    private readonly StageGame _stage;
    private readonly double[][] _trial;
    private readonly int _player;
    private readonly ActionLine _line;
    private readonly ReadOnlySpan<double> _positions;
    private readonly Span<double> _profits;
    private readonly double[] _all;

    private ProfitCurve(
        StageGame stage, double[][] actions, int player, ActionLine line, ReadOnlySpan<double> at, Span<double> profits)
    {
        (_stage, _player, _line, _all) = (stage, player, line, new double[actions.Length]);
        _trial = [.. actions];
        _trial[player] = new double[actions[player].Length];
        _positions = at;
        _profits = profits;
    }

    /// <summary>Writes the profits that are not numbers yet.</summary>
    public static void Complete(
        StageGame stage, double[][] actions, int player, ActionLine line, ReadOnlySpan<double> at, Span<double> profits)
    {
        var curve = new ProfitCurve(stage, actions, player, line, at, profits);
        var mayInterpolate = stage.HasSmoothPieces && !line.IsWhole;
        for (var first = 0; first < profits.Length; first++)
        {
            if (!double.IsNaN(profits[first]))
            {
                continue;
            }

            var last = first;
            while (mayInterpolate && last + 1 < profits.Length && double.IsNaN(profits[last + 1]))
            {
                last++;
            }

            var regime = curve.Read(first);
            if (last > first)
            {
                curve.Fill(first, regime, last, curve.Read(last), beside: -1);
            }

            first = last;
        }
    }

    private long Read(int point)
    {
        _line.Write(_positions[point], _trial[_player]);
        var regime = _stage.Payoffs(_trial, _all);
        _profits[point] = _all[_player];
        return regime;
    }

    // Fills the points between two that are known. A third, beside them in the same regime, gives a parabola to test.
    private void Fill(int left, long leftRegime, int right, long rightRegime, int beside)
    {
        if (right - left < 2)
        {
            return;
        }

        var middle = (left + right) / 2;
        var regime = Read(middle);
        var isSmooth = leftRegime == regime && regime == rightRegime && (regime != 0 || _stage.HasRegimes)
            && _positions[left] < _positions[middle] && _positions[middle] < _positions[right];
        if (isSmooth && (IsPredicted(left, middle, right, bend: 0)
            || (beside >= 0 && IsPredicted(left, middle, right, Bend(left, beside, right)))))
        {
            var bend = Bend(left, middle, right);
            for (var point = left + 1; point < right; point++)
            {
                _profits[point] = Parabola(left, right, bend, point);
            }

            return;
        }

        Fill(left, leftRegime, middle, regime, beside: isSmooth ? right : -1);
        Fill(middle, regime, right, rightRegime, beside: isSmooth ? left : -1);
    }

    private bool IsPredicted(int left, int middle, int right, double bend) =>
        Math.Abs(Parabola(left, right, bend, middle) - _profits[middle])
        <= Tolerance * (Math.Abs(_profits[left]) + Math.Abs(_profits[right]));

    // profit = the chord between two points + bend * (x - left) * (x - right).
    private double Parabola(int left, int right, double bend, int point)
    {
        var slope = (_profits[right] - _profits[left]) / (_positions[right] - _positions[left]);
        var x = _positions[point];
        return _profits[left] + ((x - _positions[left]) * (slope + (bend * (x - _positions[right]))));
    }

    private double Bend(int left, int through, int right) => (_profits[through] - Parabola(left, right, 0, through))
        / ((_positions[through] - _positions[left]) * (_positions[through] - _positions[right]));
}
