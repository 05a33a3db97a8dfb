namespace BidLab.Markets.Files;

/// <summary>Keeps a list of names in a message short.</summary>
internal static class NameList
{
    /// <summary>The first few names and a count of the rest, as in "G1, G2 and 7 more".</summary>
    public static string Of(IEnumerable<string> names, int most = 5)
    {
        var all = names.ToList();
        var rest = all.Count > most ? $" and {all.Count - most} more" : "";
        return string.Join(", ", all.Take(most)) + rest;
    }
}
