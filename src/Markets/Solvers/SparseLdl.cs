using System.Runtime.InteropServices;

namespace BidLab.Markets.Solvers;

/// <summary>
/// The factors L D L' of a sparse symmetric matrix, eliminated in order of least degree. It does not pivot for size,
/// which suits network matrices and regularised optimality conditions. (Math.NET has no sparse direct solver.)
/// </summary>
internal sealed class SparseLdl
{
    private readonly Pivot[] _pivots;

    private SparseLdl(Pivot[] pivots)
    {
        _pivots = pivots;
    }

    /// <summary>
    /// Factors a matrix, or returns null if it is singular. Entries add up; give each off-diagonal one once.
    /// </summary>
    public static SparseLdl? Factor(int size, IEnumerable<(int Row, int Column, double Value)> entries)
    {
        var diagonal = new double[size];
        var links = Enumerable.Range(0, size).Select(_ => new Dictionary<int, double>()).ToArray();
        foreach (var (row, column, value) in entries)
        {
            if (row == column)
            {
                diagonal[row] += value;
            }
            else
            {
                Entry(links[row], column) += value;
                Entry(links[column], row) += value;
            }
        }

        var queue = new PriorityQueue<int, int>(Enumerable.Range(0, size).Select(node => (node, links[node].Count)));
        var isDone = new bool[size];
        var pivots = new List<Pivot>(size);
        while (queue.TryDequeue(out var node, out var degree))
        {
            if (isDone[node] || degree != links[node].Count)
            {
                continue;
            }

            if (!double.IsNormal(diagonal[node]))
            {
                return null;
            }

            isDone[node] = true;
            pivots.Add(Eliminate(node, diagonal, links));
            foreach (var neighbour in pivots[^1].Neighbours)
            {
                queue.Enqueue(neighbour, links[neighbour].Count);
            }
        }

        return new SparseLdl([.. pivots]);
    }

    /// <summary>Replaces a right-hand side with the solution.</summary>
    public void Solve(Span<double> vector)
    {
        foreach (var (node, _, neighbours, factors) in _pivots)
        {
            var value = vector[node];
            for (var k = 0; value != 0 && k < neighbours.Length; k++)
            {
                vector[neighbours[k]] -= factors[k] * value;
            }
        }

        for (var i = _pivots.Length - 1; i >= 0; i--)
        {
            var (node, diagonal, neighbours, factors) = _pivots[i];
            var value = vector[node] / diagonal;
            for (var k = 0; k < neighbours.Length; k++)
            {
                value -= factors[k] * vector[neighbours[k]];
            }

            vector[node] = value;
        }
    }

    private static Pivot Eliminate(int node, double[] diagonal, Dictionary<int, double>[] links)
    {
        int[] neighbours = [.. links[node].Keys];
        double[] values = [.. links[node].Values];
        var factors = Array.ConvertAll(values, value => value / diagonal[node]);
        for (var a = 0; a < neighbours.Length; a++)
        {
            var row = links[neighbours[a]];
            row.Remove(node);
            diagonal[neighbours[a]] -= factors[a] * values[a];
            for (var b = 0; b < neighbours.Length; b++)
            {
                if (b != a)
                {
                    Entry(row, neighbours[b]) -= factors[a] * values[b];
                }
            }
        }

        return new Pivot(node, diagonal[node], neighbours, factors);
    }

    private static ref double Entry(Dictionary<int, double> row, int column) =>
        ref CollectionsMarshal.GetValueRefOrAddDefault(row, column, out _);

    private readonly record struct Pivot(int Node, double Diagonal, int[] Neighbours, double[] Factors);
}
