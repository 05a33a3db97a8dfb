using System.Numerics.Tensors;

namespace BidLab.Markets.Solvers.Warm;

internal enum SimplexEnd
{
    Optimal,
    Infeasible,
    GaveUp,
}

/// <summary>
/// The simplex method with bounds, on a tableau that is kept between solves: dual steps follow a change of bounds, and
/// primal steps a change of costs. Its variables are a model's columns and then the sums of its rows.
/// </summary>
internal sealed class Simplex
{
    private const double LeastPivot = 1e-8;
    private const double LeastGain = 1e-9;

    private readonly State[] _states;

    // The costs that the reduced costs stand for, which catch up with the wanted ones once the bounds are met.
    private readonly double[] _pricedCosts;

    // By column: the reduced cost, and 1 or 0 for whether there is room to rise and to fall.
    private readonly double[] _reduced;
    private readonly double[] _canRise;
    private readonly double[] _canFall;
    private bool _isFeasible;

    /// <summary>All bounds and costs start at zero.</summary>
    public Simplex(int columns, ReadOnlySpan<Row> rows)
    {
        Tableau = new Tableau(rows.Length, columns);
        for (var i = 0; i < rows.Length; i++)
        {
            foreach (var (variable, coefficient) in rows[i].Variables.Zip(rows[i].Coefficients))
            {
                Tableau.Row(i)[variable] += coefficient;
            }
        }

        _states = new State[columns + rows.Length];
        (Costs, _pricedCosts) = (new double[_states.Length], new double[_states.Length]);
        (_reduced, _canRise, _canFall) = (new double[columns], new double[columns], new double[columns]);
    }

    public Tableau Tableau { get; }

    /// <summary>By variable, to be written before a solve.</summary>
    public double[] Costs { get; }

    /// <summary>Rises whenever a value does more than take a nudge.</summary>
    public long Moves { get; private set; }

    /// <summary>Rises with every step and every change of bounds.</summary>
    public long Steps { get; private set; }

    public long Pivots { get; private set; }

    public ref readonly State this[int variable] => ref _states[variable];

    public double ReducedCost(int variable) => Tableau.PlaceOf(variable) is >= 0 and var column ? _reduced[column] : 0;

    public void SetBounds(int variable, Nudged lower, Nudged upper)
    {
        ref var state = ref _states[variable];
        if (state.Lower == lower && state.Upper == upper)
        {
            return;
        }

        var wasHigh = state.At == state.Upper && state.At != state.Lower;
        (state.Lower, state.Upper, _isFeasible) = (lower, upper, false);
        Steps++;
        if (Tableau.PlaceOf(variable) is >= 0 and var column)
        {
            var pullsUp = _reduced[column] < (wasHigh ? LeastGain : -LeastGain);
            var isHigh = double.IsFinite(upper.Value) && (pullsUp || !double.IsFinite(lower.Value));
            var target = isHigh ? upper : double.IsFinite(lower.Value) ? lower : default;
            if (target != state.At)
            {
                Move(target - state.At, Tableau.Column(column));
            }

            Place(column, target);
        }
    }

    public SimplexEnd Solve()
    {
        if (!_isFeasible && MeetBounds() is not SimplexEnd.Optimal and var end)
        {
            return end;
        }

        _isFeasible = true;
        Reprice();
        return LowerCost();
    }

    /// <summary>Writes the columns that could leave their bounds at no cost, and so may lead to other optima.</summary>
    public void FindFreeColumns(List<int> columns)
    {
        columns.Clear();
        for (var k = 0; k < _reduced.Length; k++)
        {
            var variable = Tableau.Nonbasic[k];
            if (TieSharing.IsZero(_reduced[k], Costs[variable])
                && _states[variable].Upper.Value > _states[variable].Lower.Value)
            {
                columns.Add(k);
            }
        }
    }

    /// <summary>Whether a variable moves with any of some columns.</summary>
    public bool MovesWith(int variable, List<int> columns)
    {
        var place = Tableau.PlaceOf(variable);
        foreach (var column in columns)
        {
            if (place >= 0 ? place == column : Math.Abs(Tableau.Row(~place)[column]) > LeastPivot)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A hash of which variables are held at which of their bounds.</summary>
    public long Fingerprint()
    {
        var sum = 0L;
        for (var k = 0; k < _reduced.Length; k++)
        {
            sum += Regimes.Join(Tableau.Nonbasic[k], (long)_canRise[k]);
        }

        return sum;
    }

    public void CopyFrom(Simplex other)
    {
        Tableau.CopyFrom(other.Tableau);
        other._states.CopyTo(_states, 0);
        other.Costs.CopyTo(Costs, 0);
        other._pricedCosts.CopyTo(_pricedCosts, 0);
        other._reduced.CopyTo(_reduced, 0);
        other._canRise.CopyTo(_canRise, 0);
        other._canFall.CopyTo(_canFall, 0);
        _isFeasible = other._isFeasible;
        (Moves, Steps) = (Moves + 1, Steps + 1);
    }

    private void Reprice()
    {
        var (costs, priced) = (Costs, _pricedCosts);
        for (var variable = 0; variable < costs.Length; variable++)
        {
            if (costs[variable] == priced[variable])
            {
                continue;
            }

            var (change, place) = (costs[variable] - priced[variable], Tableau.PlaceOf(variable));
            priced[variable] = costs[variable];
            if (place >= 0)
            {
                _reduced[place] += change;
            }
            else
            {
                TensorPrimitives.MultiplyAdd(Tableau.Row(~place), change, _reduced, _reduced);
            }
        }
    }

    // The primal method: the column that gains most moves until it, or a basic variable, reaches a bound.
    private SimplexEnd LowerCost()
    {
        for (var step = 0; step < 5 * _states.Length; step++)
        {
            if (BestColumn() is not (>= 0 and var column))
            {
                return SimplexEnd.Optimal;
            }

            if (!Advance(column, _reduced[column] < 0 ? 1 : -1))
            {
                break;
            }
        }

        return SimplexEnd.GaveUp;
    }

    private int BestColumn()
    {
        var (reduced, best, most) = (_reduced, -1, LeastGain);
        for (var k = 0; k < reduced.Length; k++)
        {
            var gain = double.MaxNative(-reduced[k] * _canRise[k], reduced[k] * _canFall[k]);
            if (gain > most)
            {
                (best, most) = (k, gain);
            }
        }

        return best;
    }

    // False if nothing stops it.
    private bool Advance(int column, int sign)
    {
        var entries = Tableau.Column(column);
        var own = _states[Tableau.Nonbasic[column]];
        var (length, leaving, leavingRate) = (own.Room(sign), -1, double.PositiveInfinity);
        foreach (var (row, rate) in entries)
        {
            var room = (1 / Math.Abs(rate)) * _states[Tableau.Basic[row]].Room(sign * rate);
            if (Math.Abs(rate) < LeastPivot || double.IsInfinity(room.Value))
            {
                continue;
            }

            var order = (room - length).Sign;
            if (order < 0 || (order == 0 && Math.Abs(rate) > Math.Abs(leavingRate)))
            {
                (length, leaving, leavingRate) = (room, row, rate);
            }
        }

        if (double.IsInfinity(length.Value))
        {
            return false;
        }

        if (leaving < 0)
        {
            Move(sign * length, entries);
            Place(column, own.Bound(sign));
        }
        else
        {
            Exchange(leaving, column, _states[Tableau.Basic[leaving]].Bound(sign * leavingRate), entries);
        }

        return true;
    }

    // The dual method: the basic variable furthest outside its bounds is brought back by the cheapest column.
    private SimplexEnd MeetBounds()
    {
        // It needs an optimum to start from, so costs are bent until this is one. Repricing puts them right.
        for (int column; (column = BestColumn()) >= 0; _reduced[column] = 0)
        {
            _pricedCosts[Tableau.Nonbasic[column]] -= _reduced[column];
        }

        for (var step = 0; step < 5 * _states.Length; step++)
        {
            var (row, side) = WorstRow();
            if (row < 0)
            {
                return SimplexEnd.Optimal;
            }

            if (CheapestColumn(Tableau.Row(row), -side) is not (>= 0 and var column))
            {
                return SimplexEnd.Infeasible;
            }

            Exchange(row, column, _states[Tableau.Basic[row]].Bound(side), Tableau.Column(column));
        }

        return SimplexEnd.GaveUp;
    }

    private (int Row, int Side) WorstRow()
    {
        var (worst, least) = ((Row: -1, Side: 0), default(Nudged));
        for (var row = 0; row < Tableau.Basic.Length; row++)
        {
            ref var state = ref _states[Tableau.Basic[row]];
            for (var side = -1; side <= 1; side += 2)
            {
                if ((state.Room(side) - least).Sign < 0)
                {
                    (worst, least) = ((row, side), state.Room(side));
                }
            }
        }

        return worst;
    }

    private int CheapestColumn(ReadOnlySpan<double> rates, int sign)
    {
        var (best, least, bestRate) = (-1, double.PositiveInfinity, 0.0);
        for (var k = 0; k < rates.Length; k++)
        {
            var rate = Math.Abs(rates[k]);
            if (rate < LeastPivot || (sign * rates[k] > 0 ? _canRise[k] : _canFall[k]) == 0)
            {
                continue;
            }

            var cost = Math.Abs(_reduced[k]) / rate;
            if (cost < least - LeastGain || (cost <= least + LeastGain && rate > bestRate))
            {
                (best, least, bestRate) = (k, cost, rate);
            }
        }

        return best;
    }

    // Moves a column until a row's variable stands on a bound, and swaps the two.
    private void Exchange(int row, int column, Nudged bound, ReadOnlySpan<(int Row, double Rate)> entries)
    {
        var change = (1 / Tableau.Row(row)[column]) * (bound - _states[Tableau.Basic[row]].At).Cleaned;
        Move(change, entries);
        _states[Tableau.Nonbasic[column]].At += change;
        Tableau.Pivot(row, column, entries);
        Pivots++;
        var reduced = _reduced[column];
        _reduced[column] = 0;
        TensorPrimitives.MultiplyAdd(Tableau.Row(row), reduced, _reduced, _reduced);
        Place(column, bound);
    }

    private void Move(Nudged change, ReadOnlySpan<(int Row, double Rate)> entries)
    {
        Steps++;
        Moves += change.Value == 0 ? 0 : 1;
        foreach (var (row, rate) in entries)
        {
            _states[Tableau.Basic[row]].At += rate * change;
        }
    }

    private void Place(int column, Nudged value)
    {
        ref var state = ref _states[Tableau.Nonbasic[column]];
        state.At = value;
        _canRise[column] = state.Room(1).Sign > 0 ? 1 : 0;
        _canFall[column] = state.Room(-1).Sign > 0 ? 1 : 0;
    }

    /// <summary>A variable's bounds, and where it stands.</summary>
    public record struct State(Nudged Lower, Nudged At, Nudged Upper)
    {
        public readonly Nudged Bound(double direction) => direction > 0 ? Upper : Lower;

        public readonly Nudged Room(double direction) => (direction > 0 ? Upper - At : At - Lower).Cleaned;
    }
}
