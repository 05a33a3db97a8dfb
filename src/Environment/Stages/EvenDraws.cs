using BidLab.Markets;

namespace BidLab.Environments.Stages;

/// <summary>
/// Uniform draws in several dimensions that fill the cube more evenly than independent ones, so that means over them
/// settle sooner. Each dimension steps round the unit circle by the square root of its own prime, from a random start.
/// </summary>
internal sealed class EvenDraws
{
    private static readonly double[] Steps =
    [
        .. Enumerable.Range(2, 8000)
            .Where(n => Enumerable.Range(2, (int)Math.Sqrt(n) - 1).All(divisor => n % divisor != 0))
            .Select(prime => Math.Sqrt(prime) % 1),
    ];

    private readonly double[] _last;

    public EvenDraws(int dimensions, long seed)
    {
        var rng = new Rng(seed);
        _last = [.. Enumerable.Range(0, dimensions).Select(_ => rng.NextDouble())];
    }

    /// <summary>The draw of a dimension that follows another.</summary>
    public static double After(double draw, int dimension)
    {
        var next = draw + (Steps[dimension % Steps.Length] / (1 + (dimension / Steps.Length * Math.E)));
        return next >= 1 ? next - 1 : next;
    }

    /// <summary>Draws one action for each player.</summary>
    public void Next(IReadOnlyList<Strategy> strategies, double[][] actions)
    {
        for (var player = 0; player < _last.Length; player++)
        {
            strategies[player].Draw(_last[player] = After(_last[player], player), actions[player]);
        }
    }
}
