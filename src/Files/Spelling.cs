namespace BidLab.Markets.Files;

/// <summary>Suggests what a mistyped name was meant to be.</summary>
internal static class Spelling
{
    private const int MostListed = 24;
    private const int LongestCompared = 100;

    /// <summary>A sentence that gives the nearest known name or, when none is near, the choices.</summary>
    public static string Suggest(string name, IEnumerable<string> known)
    {
        var choices = known.ToList();
        if (choices.Count == 0)
        {
            return "There are none to choose from.";
        }

        if (Mistyped(name, choices) is { } nearest)
        {
            return $"Did you mean '{nearest}'?";
        }

        var list = string.Join(", ", choices.Take(MostListed)) + (choices.Count > MostListed ? ", ..." : ".");
        return Shortened(name, choices) is { } longer
            ? $"Did you mean '{longer}'? Choose from: {list}"
            : $"Choose from: {list}";
    }

    /// <summary>The known name that was most likely meant, if any is near.</summary>
    public static string? Nearest(string name, IReadOnlyList<string> known) =>
        Mistyped(name, known) ?? Shortened(name, known);

    /// <summary>Whether a name is a slip of the hand for another: a letter or, in a long name, two.</summary>
    public static bool IsSlip(string name, string known) => known.Length > 3 && Distance(name, known) switch
    {
        <= 1 => true,
        2 => known.Length >= 8 || name.Order().SequenceEqual(known.Order()),
        _ => false,
    };

    private static string? Mistyped(string name, IReadOnlyList<string> known) =>
        known.MinBy(choice => Distance(name, choice)) is { } nearest
        && name.Length > 0
        && Distance(name, nearest) <= Math.Max(2, name.Length / 3)
            ? nearest
            : null;

    private static string? Shortened(string name, IReadOnlyList<string> known) =>
        known.FirstOrDefault(choice => name.Length > 2 && choice.Contains(name, StringComparison.OrdinalIgnoreCase));

    // Levenshtein distance, ignoring case.
    private static int Distance(string first, string second)
    {
        first = first[..Math.Min(first.Length, LongestCompared)].ToUpperInvariant();
        second = second[..Math.Min(second.Length, LongestCompared)].ToUpperInvariant();
        var row = Enumerable.Range(0, second.Length + 1).ToArray();
        for (var i = 0; i < first.Length; i++)
        {
            var diagonal = row[0]++;
            for (var j = 0; j < second.Length; j++)
            {
                var replaced = diagonal + (first[i] == second[j] ? 0 : 1);
                diagonal = row[j + 1];
                row[j + 1] = Math.Min(replaced, Math.Min(row[j], row[j + 1]) + 1);
            }
        }

        return row[^1];
    }
}
