namespace BidLab.Markets.Solvers.Warm;

/// <summary>
/// How the basic variables, one to a row, move with the others, one to a column. It is stored in full, but a pivot
/// works only on the entries that are not zero.
/// </summary>
internal sealed class Tableau
{
    private const double Negligible = 1e-11;

    private readonly double[] _entries;
    private readonly int[] _places;
    private readonly int[] _rowEntries;
    private readonly (int Row, double Rate)[] _columnEntries;

    /// <summary>All zeros. The first variables are the columns, and the rest the rows.</summary>
    public Tableau(int rows, int columns)
    {
        _entries = new double[rows * columns];
        Basic = [.. Enumerable.Range(columns, rows)];
        Nonbasic = [.. Enumerable.Range(0, columns)];
        _places = [.. Nonbasic, .. Enumerable.Range(0, rows).Select(row => ~row)];
        _rowEntries = new int[columns];
        _columnEntries = new (int, double)[rows];
    }

    /// <summary>The variable of each row.</summary>
    public int[] Basic { get; }

    /// <summary>The variable of each column.</summary>
    public int[] Nonbasic { get; }

    /// <summary>A variable's column or, if it is basic, the bitwise complement of its row.</summary>
    public int PlaceOf(int variable) => _places[variable];

    public Span<double> Row(int row) => _entries.AsSpan(row * Nonbasic.Length, Nonbasic.Length);

    /// <summary>The entries of a column that are not zero. They last until the next call.</summary>
    public ReadOnlySpan<(int Row, double Rate)> Column(int column)
    {
        var (entries, found, width, count) = (_entries, _columnEntries, Nonbasic.Length, 0);
        for (var (row, at) = (0, column); row < found.Length; row++, at += width)
        {
            if (entries[at] != 0)
            {
                found[count++] = (row, entries[at]);
            }
        }

        return found.AsSpan(0, count);
    }

    /// <summary>Swaps the variables of a row and a column, given that column's entries.</summary>
    public void Pivot(int row, int column, ReadOnlySpan<(int Row, double Rate)> entries)
    {
        var pivotRow = Row(row);
        var (inverse, count) = (1 / pivotRow[column], 0);
        pivotRow[column] = -1;
        for (var k = 0; k < pivotRow.Length; k++)
        {
            if (pivotRow[k] != 0)
            {
                pivotRow[k] *= -inverse;
                _rowEntries[count++] = k;
            }
        }

        foreach (var (other, rate) in entries)
        {
            if (other == row)
            {
                continue;
            }

            var target = Row(other);
            target[column] = 0;
            foreach (var k in _rowEntries.AsSpan(0, count))
            {
                var sum = target[k] + (rate * pivotRow[k]);
                target[k] = Math.Abs(sum) < Negligible ? 0 : sum;
            }
        }

        (Basic[row], Nonbasic[column]) = (Nonbasic[column], Basic[row]);
        (_places[Basic[row]], _places[Nonbasic[column]]) = (~row, column);
    }

    public void CopyFrom(Tableau other)
    {
        other._entries.CopyTo(_entries, 0);
        other._places.CopyTo(_places, 0);
        other.Basic.CopyTo(Basic, 0);
        other.Nonbasic.CopyTo(Nonbasic, 0);
    }
}
