using BidLab.Markets.Cases;
using BidLab.Markets.Files;

namespace BidLab.Markets.Blocks;

/// <summary>Finds the generators that settings name.</summary>
internal sealed class UnitNames(Case system, Problems problems)
{
    /// <summary>The position of a unit that can sell.</summary>
    public static int Find(Case system, string name, Place place)
    {
        var (g, unit) = system.Generators.Index().FirstOrDefault(entry => entry.Item.Name == name);
        if (unit is null)
        {
            throw new InputException(
                place,
                $"there is no generator '{name}'. {Spelling.Suggest(name, system.Generators.Select(one => one.Name))}");
        }

        return unit.IsLoad
            ? throw new InputException(place, $"{name} is a dispatchable load, which sells nothing. Name a generator.")
            : g;
    }

    public List<int> Where(Func<Generator, bool> matches) =>
        [.. system.Generators.Index().Where(unit => matches(unit.Item)).Select(unit => unit.Index)];

    /// <summary>Each unit in service that some groups name, with its group. A unit may be named once.</summary>
    public List<(T Group, int Unit)> Each<T>(IEnumerable<T> groups, Func<T, IEnumerable<string>> names, string role)
        where T : Settings
    {
        var found = new OrderedDictionary<int, T>();
        foreach (var group in groups)
        {
            foreach (var name in names(group))
            {
                if (problems.Try<int?>(() => Find(system, name, group.Place)) is { } g && !found.TryAdd(g, group))
                {
                    problems.Add(group.Place, $"{name} is listed twice as {role}. Keep one entry.");
                }
            }
        }

        return [.. found.Keys.Where(g => system.Generators[g].InService).Select(g => (found[g], g))];
    }
}
