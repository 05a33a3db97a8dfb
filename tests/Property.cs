using CsCheck;

namespace BidLab.Tests;

/// <summary>
/// Checks a property on the cases of fixed seeds, so that a passing run repeats: CsCheck's own seed fixes only its
/// first case. When one fails, CsCheck searches other seeds for the smallest case that fails too.
/// </summary>
internal static class Property
{
    private const int SecondsOfSearch = 2;

    /// <param name="cases">Seeds run from 0 to one less than this.</param>
    /// <param name="sizeOf">How large a seed's case is.</param>
    /// <param name="assert">Throws if a seed's case breaks the property.</param>
    public static void Holds(int cases, Func<int, int> sizeOf, Action<int> assert)
    {
        var seeds = new Seeds(sizeOf);
        for (var seed = 0; seed < cases; seed++)
        {
            try
            {
                assert(seed);
            }
            catch (Exception error)
            {
                var first = new PCG(stream: 0, (ulong)seed).ToString();
                seeds.Sample(assert, seed: first, time: SecondsOfSearch, threads: 1, print: least => $"seed {least}");
                Assert.Fail($"Seed {seed} failed, but not when it was tried again: {error}");
            }
        }
    }

    private sealed class Seeds(Func<int, int> sizeOf) : Gen<int>
    {
        public override int Generate(PCG pcg, Size min, out Size size)
        {
            var seed = (int)(pcg.Seed & int.MaxValue);
            pcg.Next();
            size = new Size((ulong)sizeOf(seed));
            return seed;
        }
    }
}
