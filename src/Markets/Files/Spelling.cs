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

        var nearest = choices.MinBy(choice => Distance(name, choice))!;
        if (Distance(name, nearest) <= Math.Max(2, name.Length / 3))
        {
            return $"Did you mean '{nearest}'?";
        }

        var longer = choices.Find(choice => name.Length > 2 && choice.Contains(name, StringComparison.OrdinalIgnoreCase));
        var list = string.Join(", ", choices.Take(MostListed)) + (choices.Count > MostListed ? ", ..." : ".");
        return longer is null ? $"Choose from: {list}" : $"Did you mean '{longer}'? Choose from: {list}";
    }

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
