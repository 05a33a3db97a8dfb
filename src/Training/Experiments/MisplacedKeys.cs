using BidLab.Environments.Offers;
using BidLab.Markets.Cases.Reading;
using BidLab.Markets.Files;

namespace BidLab.Training.Experiments;

/// <summary>
/// Errors name a key as its own block knows it, such as <c>value_of_lost_load</c>. One that is then given at the top of
/// an experiment is shown its place.
/// </summary>
internal static class MisplacedKeys
{
    private static readonly (string Name, Type Keys)[] Blocks =
        [("case", typeof(CaseFile)), ("offers", typeof(OfferSettings)), ("training", typeof(TrainingSettings))];

    /// <summary>Reports the keys that belong in a block, and returns the others.</summary>
    public static MapNode Remove(MapNode keys, Problems problems)
    {
        static bool Has(Type block, string name) => SettingKey.Of(block).Any(key => key.Name == name);

        var misplaced = new List<string>();
        foreach (var entry in keys.Entries.Where(entry => !Has(typeof(ExperimentFile), entry.Key)))
        {
            if (Array.Find(Blocks, block => Has(block.Keys, entry.Key)).Name is { } home)
            {
                problems.Add(
                    entry.Place, $"unknown key '{entry.Key}'. It belongs under '{home}', as {home}.{entry.Key}.");
                misplaced.Add(entry.Key);
            }
        }

        return keys.Without([.. misplaced]);
    }
}
