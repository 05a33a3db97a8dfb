using System.Reflection;
using BidLab.Markets.Files;

namespace BidLab.Agents;

/// <summary>The built-in algorithms.</summary>
internal static class AlgorithmCatalog
{
    /// <summary>Every <see cref="Algorithm"/> here with a static <c>Entry</c>, MADDPG first.</summary>
    public static Catalog<Algorithm> BuiltIn { get; } = new(
        "algorithm",
        [
            .. typeof(Algorithm).Assembly.GetTypes()
                .Where(type => type.IsSubclassOf(typeof(Algorithm)))
                .Select(type => type.GetProperty("Entry", BindingFlags.Public | BindingFlags.Static)?.GetValue(null))
                .OfType<CatalogEntry>()
                .OrderBy(entry => entry.Name != "maddpg"),
        ]);
}
