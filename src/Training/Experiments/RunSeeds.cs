using BidLab.Markets;

namespace BidLab.Training.Experiments;

/// <summary>
/// The random streams of a run. They depend on its seed and not on its variant, so variants are compared on common
/// random numbers.
/// </summary>
internal static class RunSeeds
{
    public static long Agents(int seed) => Rng.Derive(seed, 1);

    public static long Episode(int seed, int episode) => Rng.Derive(Rng.Derive(seed, 2), episode);

    public static long Evaluation(int seed) => Rng.Derive(seed, 3);
}
