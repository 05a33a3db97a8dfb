namespace BidLab.Markets.Solvers.Warm;

/// <summary>
/// The rule of <see cref="TieSharing"/> on the few columns of a tableau that cost nothing to move. Each in turn goes
/// to where the sharing cost is least, or is swapped with the basic variable that stops it (Zangwill 1967).
/// </summary>
internal sealed class OptimalFace
{
    private const int MostSweeps = 400;
    private const double Flat = 1e-11;

    private readonly Tableau _tableau;
    private readonly Member[] _members;

    public OptimalFace(Model model, Simplex simplex, List<int> columns)
    {
        var whole = simplex.Tableau;
        var rows = new List<int>();
        for (var row = 0; row < model.Rows.Length; row++)
        {
            if (simplex.MovesWith(whole.Basic[row], columns))
            {
                rows.Add(row);
            }
        }

        _tableau = new Tableau(rows.Count, columns.Count);
        _members = new Member[columns.Count + rows.Count];
        for (var k = 0; k < _members.Length; k++)
        {
            var variable = k < columns.Count ? whole.Nonbasic[columns[k]] : whole.Basic[rows[k - columns.Count]];
            var state = simplex[variable];
            var isRanked = variable < model.Columns.Length
                && model.Columns[variable] is { TieRank: not null } own && own.Upper > own.Lower;
            var sharing = isRanked
                ? TieSharing.SharingColumn(model.Columns[variable])
                : new Column(state.Lower.Value, state.Upper.Value, 0, 0);
            _members[k] = new Member(variable, sharing, state.At.Value);
        }

        for (var i = 0; i < rows.Count; i++)
        {
            for (var k = 0; k < columns.Count; k++)
            {
                _tableau.Row(i)[k] = whole.Row(rows[i])[columns[k]];
            }
        }
    }

    /// <summary>Writes the shares over the values of an optimum. False if they do not settle.</summary>
    public bool TryShare(double[] values)
    {
        var isSettled = false;
        for (var sweep = 0; sweep < MostSweeps && !isSettled; sweep++)
        {
            isSettled = true;
            for (var column = 0; column < _tableau.Nonbasic.Length; column++)
            {
                isSettled &= !Improve(column);
            }
        }

        foreach (var member in _members)
        {
            if (member.Variable < values.Length)
            {
                values[member.Variable] = member.Value;
            }
        }

        return isSettled;
    }

    // Whether anything changed.
    private bool Improve(int column)
    {
        var entries = _tableau.Column(column);
        ref var own = ref _members[_tableau.Nonbasic[column]];
        var (slope, curvature) = (own.Slope, own.Sharing.Quadratic);
        foreach (var (row, rate) in entries)
        {
            ref var basic = ref _members[_tableau.Basic[row]];
            (slope, curvature) = (slope + (rate * basic.Slope), curvature + (rate * rate * basic.Sharing.Quadratic));
        }

        if (Math.Abs(slope) <= Flat || own.Room(-slope) <= Flat)
        {
            return false;
        }

        var (length, leaving) = (Math.Min(Math.Abs(slope) / curvature, own.Room(-slope)), -1);
        foreach (var (row, rate) in entries)
        {
            var room = _members[_tableau.Basic[row]].Room(-slope * rate) / Math.Abs(rate);
            if (room < length && Math.Abs(rate) > 1e-8)
            {
                (length, leaving) = (room, row);
            }
        }

        var change = Math.CopySign(length, -slope);
        own.Value += change;
        foreach (var (row, rate) in entries)
        {
            _members[_tableau.Basic[row]].Value += rate * change;
        }

        if (leaving >= 0)
        {
            _tableau.Pivot(leaving, column, entries);
        }

        return true;
    }

    private record struct Member(int Variable, Column Sharing, double Value)
    {
        public readonly double Slope => Sharing.MarginalCost(Value);

        public readonly double Room(double direction) =>
            Math.Max(0, direction > 0 ? Sharing.Upper - Value : Value - Sharing.Lower);
    }
}
