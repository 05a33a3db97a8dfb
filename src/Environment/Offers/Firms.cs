using BidLab.Markets;
using BidLab.Markets.Cases;
using BidLab.Markets.Files;

namespace BidLab.Environments.Offers;

/// <summary>A player and the positions of its units in the case.</summary>
internal sealed record Firm(string Name, int[] Units);

internal static class Firms
{
    /// <summary>The firms that bid, in the order of their first units.</summary>
    public static IReadOnlyList<Firm> Select(Case system, OfferSettings offers)
    {
        var all = system.Units.Index()
            .Where(unit => unit.Item is { InService: true, MaxMw: > 0 })
            .GroupBy(unit => unit.Item.Firm, unit => unit.Index)
            .Select(units => new Firm(units.Key, [.. units]))
            .ToList();
        if (offers.Players is { } names)
        {
            if (names.FirstOrDefault(name => all.TrueForAll(firm => firm.Name != name)) is { } unknown)
            {
                throw new InputException(
                    offers.Place,
                    $"offers.players names '{unknown}', which owns no unit in service. "
                    + Spelling.Suggest(unknown, all.Select(firm => firm.Name)));
            }

            all.RemoveAll(firm => !names.Contains(firm.Name));
        }

        var largest = all
            .OrderByDescending(firm => firm.Units.Sum(g => system.Units[g].MaxMw))
            .Take(offers.Largest ?? all.Count)
            .ToHashSet();
        return all.FindAll(largest.Contains);
    }
}
