using System.Reflection;
using BidLab.Markets.Files;

namespace BidLab.Environments;

/// <summary>The built-in markets.</summary>
internal static class MarketCatalog
{
    /// <summary>Every <see cref="Market"/> here with a static <c>Entry</c>, the spot market first.</summary>
    public static Catalog<Market> BuiltIn { get; } = new(
        "type",
        [
            .. typeof(Market).Assembly.GetTypes()
                .Where(type => type.IsSubclassOf(typeof(Market)))
                .Select(type => type.GetProperty("Entry", BindingFlags.Public | BindingFlags.Static)?.GetValue(null))
                .OfType<CatalogEntry>()
                .OrderBy(entry => entry.Name != "spot"),
        ]);
}
