namespace BidLab.Markets.Files.Tables;

/// <summary>
/// A value for each row, kept as the few distinct values and a code per row, so each is worked on once.
/// </summary>
/// <param name="Values">The distinct values.</param>
/// <param name="FirstRows">The first row that holds each.</param>
/// <param name="Codes">For each row, the position of its value.</param>
internal sealed record Coded<T>(IReadOnlyList<T> Values, IReadOnlyList<int> FirstRows, int[] Codes)
{
    public T this[int row] => Values[Codes[row]];

    /// <summary>Converts each value, given its first row, and refuses all that fail at once.</summary>
    public Coded<TResult> Select<TResult>(Func<T, int, TResult> convert)
    {
        var problems = new Problems();
        var results = new List<TResult>(Values.Count);
        for (var code = 0; code < Values.Count && !problems.IsFull; code++)
        {
            results.Add(problems.Try(() => convert(Values[code], FirstRows[code]))!);
        }

        problems.ThrowIfAny();
        return new Coded<TResult>(results, FirstRows, Codes);
    }
}

internal static class Coded
{
    public static Coded<T> Of<T>(int rows, Func<int, T> valueOf)
        where T : notnull
    {
        var known = new Dictionary<T, int>();
        var (values, firstRows, codes) = (new List<T>(), new List<int>(), new int[rows]);
        for (var row = 0; row < rows; row++)
        {
            var value = valueOf(row);
            if (!known.TryGetValue(value, out codes[row]))
            {
                known[value] = codes[row] = values.Count;
                values.Add(value);
                firstRows.Add(row);
            }
        }

        return new Coded<T>(values, firstRows, codes);
    }
}
